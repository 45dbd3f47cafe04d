#include "neuristor/readers/bundle.h"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <iterator>
#include <map>
#include <sstream>

#include "neuristor/base/text.h"
#include "neuristor/data/npz_archive.h"
#include "neuristor/nir/hdf5_tree.h"

namespace neuristor {
namespace {

bool stays_inside(std::string_view path) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("._-/").find(letter) != std::string::npos;
  };
  return !path.empty() && path.size() < 100 && !path.starts_with('/') &&
         path.find("..") == std::string::npos && std::ranges::all_of(path, is_plain);
}

Dataset read_dataset(std::istream& words) {
  constexpr int kMostValues = 4096;
  std::string kind;
  std::string sizes;
  words >> kind >> sizes;
  const std::vector<std::string> values(std::istream_iterator<std::string>(words), {});
  Dataset dataset{.type = kind == "t" ? Dataset::Type::kText : Dataset::Type::kFloat64};
  std::ranges::replace(sizes, ',', ' ');
  std::istringstream axes(sizes);
  int count = 1;
  for (int size = 0; axes >> size && size >= 0 && size <= kMostValues / std::max(count, 1);) {
    dataset.shape.push_back(size);
    count *= size;
  }
  for (int index = 0; index < count; ++index) {
    const std::string value = values.empty() ? "" : values[index % values.size()];
    if (kind == "t") {
      dataset.texts.push_back(value);
    } else {
      dataset.numbers.push_back(std::strtod(value.c_str(), nullptr));
    }
  }
  return dataset;
}

std::string packed_graph(std::string_view text) {
  Hdf5Tree tree{{"", {}}};
  for (const std::string_view line : lines_of(text)) {
    std::istringstream words{std::string(line)};
    std::string group;
    std::string name;
    if (!(words >> group >> name) || !stays_inside(group)) continue;
    std::string path;
    for (const fs::path& part : fs::path(group)) tree[path += "/" + part.string()];
    tree[path][name] = read_dataset(words);
  }
  return hdf5_bytes(tree);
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
      write_if_possible(path, path.extension() == ".nir" ? packed_graph(file) : file);
    }
  }
  for (const auto& [path, arrays] : archives) write_if_possible(path, npz_bytes(arrays));
}

}  // namespace neuristor
