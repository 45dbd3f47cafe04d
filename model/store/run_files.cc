#include "model/store/run_files.h"

#include <fstream>
#include <map>

#include "model/base/checksum.h"
#include "model/frontend/toml/obstacles.h"
#include "model/store/json.h"

namespace neuristor::run_file {
namespace {

using Checksums = std::map<std::string, std::uint32_t>;

std::uint32_t checksum_of(std::string_view bytes) {
  return checksum(std::as_bytes(std::span(bytes)));
}

Checksums read_exports(const fs::path& folder) {
  Checksums exports;
  if (const fs::path file = folder / kExports; fs::exists(file)) {
    visit_json(read_file(file, kLimitBytes), file, [&](const Json& json) { json.get_to(exports); });
  }
  return exports;
}

}  // namespace

std::vector<fs::path> names_for(const Experiment& experiment) {
  std::vector<fs::path> names{kManifest, kExperiment, kData, kResults, kExports};
  const Obstacles obstacles = obstacles_of(experiment);
  if (!obstacles.learning.empty()) {
    names.insert(names.end(), {kGraph, kTiles});
  } else if (!obstacles.mapping.empty()) {
    names.insert(names.end(), {kWeights, kPicture, kProbes});
  } else {
    names.insert(names.end(), {kWeights, kTiles, kCheckpoint, kLearning});
  }
  return names;
}

bool is_report(const fs::path& path) {
  std::string start(1024, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start.find("<title>Neuristor report</title>") != std::string::npos;
}

void note_exports(const fs::path& folder, const Files& files) {
  Checksums exports = read_exports(folder);
  for (const auto& [name, bytes] : files) exports[name] = checksum_of(bytes);
  write_file_atomically(folder / kExports, pretty_json(exports));
}

std::vector<fs::path> written_in(const fs::path& folder, const Experiment& experiment) {
  std::vector<fs::path> names = names_for(experiment);
  std::erase_if(names, [&](const fs::path& name) { return !fs::exists(folder / name); });
  if (is_report(folder / kReport)) names.emplace_back(kReport);
  for (const auto& [name, sum] : read_exports(folder)) {
    const fs::path file = folder / name;
    if (fs::is_regular_file(file) && checksum_of(read_file(file, kLimitBytes)) == sum) {
      names.emplace_back(name);
    }
  }
  return names;
}

}  // namespace neuristor::run_file
