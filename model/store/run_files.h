// The files that Neuristor writes in a run folder. Any others there are the user's.
#pragma once

#include <filesystem>
#include <vector>

#include "model/base/files.h"
#include "model/frontend/toml/experiment.h"

namespace neuristor::run_file {

inline constexpr const char* kManifest = "run.json";
inline constexpr const char* kExperiment = "experiment.toml";
inline constexpr const char* kData = "data.safetensors";
inline constexpr const char* kCheckpoint = "checkpoint.safetensors";
inline constexpr const char* kLearning = "learning.safetensors";
inline constexpr const char* kWeights = "weights.safetensors";
inline constexpr const char* kTiles = "tiles.safetensors";
inline constexpr const char* kPicture = "learnt.svg";
inline constexpr const char* kProbes = "probes.npz";
inline constexpr const char* kGraph = "graph.nir";
inline constexpr const char* kResults = "results.json";
inline constexpr const char* kExports = "exports.json";
inline constexpr const char* kReport = "report.html";

inline constexpr std::size_t kLimitBytes = std::size_t{1} << 31;

// Those that a run of this experiment may write, but for its report.
[[nodiscard]] std::vector<std::filesystem::path> names_for(const Experiment& experiment);

// A user may have a page of that name too.
[[nodiscard]] bool is_report(const std::filesystem::path& path);

// Notes the checksums of files that were exported into the folder, by their paths within it.
void note_exports(const std::filesystem::path& folder, const Files& files);

// All of the run's files that exist, with its report and the exports that nobody has changed.
[[nodiscard]] std::vector<std::filesystem::path> written_in(const std::filesystem::path& folder,
                                                            const Experiment& experiment);

}  // namespace neuristor::run_file
