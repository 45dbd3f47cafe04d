#include "neuristor/readers/bundle.h"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <map>

#include "neuristor/data/npz_archive.h"

namespace neuristor {
namespace {

bool stays_inside(std::string_view path) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '.' || letter == '_' || letter == '-' ||
           letter == '/';
  };
  return !path.empty() && path.size() < 100 && !path.starts_with('/') &&
         path.find("..") == std::string::npos && std::ranges::all_of(path, is_plain);
}

// Names may clash, and then a file is left out.
void write_if_possible(const fs::path& path, std::string_view bytes) {
  std::error_code clash;
  fs::create_directories(path.parent_path(), clash);
  std::ofstream(path, std::ios::binary) << bytes;
}

}  // namespace

void unpack_bundle(std::string_view bytes, const fs::path& folder) {
  constexpr std::string_view kMark = "\n@@ ";
  std::map<fs::path, NpzArrays> archives;
  while (bytes.starts_with(kMark)) {
    bytes.remove_prefix(kMark.size());
    std::string_view file = bytes.substr(0, bytes.find(kMark));
    bytes.remove_prefix(file.size());
    const std::string_view name = file.substr(0, file.find('\n'));
    if (name.size() == file.size() || !stays_inside(name)) continue;
    file.remove_prefix(name.size() + 1);
    const fs::path path = folder / name;
    if (path.parent_path().extension() == ".npz") {
      archives[path.parent_path()][path.filename()] = file;
    } else {
      write_if_possible(path, file);
    }
  }
  for (const auto& [path, arrays] : archives) write_if_possible(path, npz_bytes(arrays));
}

}  // namespace neuristor
