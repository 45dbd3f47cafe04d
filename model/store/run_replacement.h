// One run takes another's place, in a folder that may hold the user's files too.
//
// The new run is made in a folder inside the old one. Once it is whole, a plan is written beside it
// that says which files are to go. Until then the old run is whole; from then on, whoever next
// opens the folder can carry the plan out.
#pragma once

#include <filesystem>
#include <vector>

namespace neuristor {

[[nodiscard]] std::filesystem::path replacement_folder(const std::filesystem::path& run);

// `outgoing` are the old run's files, by their paths within it.
void plan_replacement(const std::filesystem::path& run,
                      const std::vector<std::filesystem::path>& outgoing,
                      const std::vector<std::filesystem::path>& incoming);

[[nodiscard]] bool has_planned_replacement(const std::filesystem::path& run);

// The caller must hold the run's lock.
void finish_replacement(const std::filesystem::path& run);
void discard_replacement(const std::filesystem::path& run);

}  // namespace neuristor
