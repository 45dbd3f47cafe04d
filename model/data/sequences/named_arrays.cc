#include "model/data/sequences/named_arrays.h"

#include <memory>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/data/array_file.h"
#include "model/data/npz_archive.h"

namespace neuristor {

NamedArray named_array(const NpyArray& array) {
  if (array.is_structured())
    throw Error("{}: is a structured array, expected a plain one", array.name());
  if (array.size() > kArrayLimitBytes / sizeof(double))
    throw Error("{}: is past the limit of 2^28 values; give a part of it", array.name());
  NamedArray named{array.name(), array.shape()};
  for (std::size_t index = 0; index < array.size(); ++index) {
    if (array.is_text()) {
      named.texts.push_back(array.text_at(index));
    } else {
      named.numbers.push_back(array.at(index));
    }
  }
  return named;
}

ArrayFile open_npz(const fs::path& path) {
  const auto arrays = std::make_shared<const NpzArrays>(
      parse_npz(read_file(path, kArrayLimitBytes), path, kArrayLimitBytes));
  ArrayFile file{
      {}, [arrays, path](const std::string& name) {
        return named_array(NpyArray(arrays->at(name), fmt::format("{}: {}", path.string(), name)));
      }};
  for (const auto& [name, bytes] : *arrays) file.names.push_back(name);
  return file;
}

}  // namespace neuristor
