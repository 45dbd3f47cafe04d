#include "tb/fuzz/readers/tree_text.h"

#include <algorithm>
#include <iterator>
#include <sstream>

#include "model/base/text.h"

namespace neuristor {
namespace {

Hdf5Dataset read_dataset(std::istream& words) {
  constexpr int kMostValues = 4096;
  std::string kind;
  std::string sizes;
  words >> kind >> sizes;
  const std::vector<std::string> values(std::istream_iterator<std::string>(words), {});
  Hdf5Dataset dataset{.type = kind == "t" ? Hdf5Dataset::Type::kText : Hdf5Dataset::Type::kFloat64};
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

}  // namespace

Hdf5Tree tree_from_text(std::string_view text) {
  Hdf5Tree tree{{"", {}}};
  for (const std::string_view line : lines_of(text)) {
    std::istringstream words{std::string(line)};
    std::string group;
    std::string name;
    if (!(words >> group >> name)) continue;
    std::string path;
    std::istringstream parts(group);
    for (std::string part; std::getline(parts, part, '/');) tree[path += "/" + part];
    tree[path][name] = read_dataset(words);
  }
  return tree;
}

}  // namespace neuristor
