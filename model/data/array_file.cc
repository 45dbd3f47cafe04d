#include "model/data/array_file.h"

#include <fmt/ranges.h>

#include <cmath>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/byte_source.h"
#include "model/data/matrix_file.h"
#include "model/data/npz_archive.h"

namespace neuristor {
namespace {

std::vector<std::size_t> element_at(std::size_t index, std::vector<std::size_t> shape) {
  for (std::size_t axis = shape.size(); axis-- > 0;) {
    shape[axis] = std::exchange(index, index / shape[axis]) % shape[axis];
  }
  return shape;
}

template <typename At>
FloatArray narrowed(std::vector<std::size_t> shape, std::size_t size, const std::string& name,
                    At at) {
  FloatArray array{std::move(shape), std::vector<float>(size)};
  for (std::size_t index = 0; index < size; ++index) {
    array.values[index] = static_cast<float>(at(index));
    if (std::isfinite(array.values[index])) continue;
    throw Error("{}: element {} is {}, not a finite float", name, element_at(index, array.shape),
                at(index));
  }
  return array;
}

}  // namespace

FloatArray floats_of(const NpyArray& array) {
  if (array.is_structured())
    throw Error("{}: is a structured array, expected a plain one", array.name());
  return narrowed(array.shape(), array.size(), array.name(),
                  [&](std::size_t index) { return array.at(index); });
}

bool holds_numpy_array(const fs::path& path) {
  if (is_one_of(lower_case(path.extension().string()), {".npy", ".npz"})) return true;
  if (!fs::is_regular_file(path)) return false;  // A pipe can be read only once.
  std::string start(kNpyMagic.size(), '\0');
  visit_file(path, [&](const ByteSource& source) { source.read(start); });
  return start == kNpyMagic;
}

std::string read_numpy_array(const fs::path& path, std::size_t limit_bytes) {
  std::string bytes = read_unzipped(path, limit_bytes);
  if (!bytes.starts_with(kZipMagic)) return bytes;
  NpzArrays arrays = parse_npz(bytes, path.string(), limit_bytes);
  if (arrays.size() == 1) return std::move(arrays.begin()->second);
  throw Error("{}: has {} arrays, expected one; save it with numpy.save", path.string(),
              arrays.size());
}

FloatArray read_floats(const fs::path& path) {
  if (holds_numpy_array(path)) {
    return floats_of(NpyArray(read_numpy_array(path, kArrayLimitBytes), path.string()));
  }
  const MatrixFile table = read_matrix(path);
  if (table.headings.size() > 1) {
    warn(
        "{}: its columns were taken in their order ({}), not by their headings; check that the "
        "network takes them in this order",
        path.string(), short_list(table.headings));
  }
  const auto by_rows = table.values.reshaped<Eigen::RowMajor>();
  return narrowed({static_cast<std::size_t>(table.values.rows()),
                   static_cast<std::size_t>(table.values.cols())},
                  by_rows.size(), path.string(),
                  [&](std::size_t index) { return by_rows(static_cast<Eigen::Index>(index)); });
}

}  // namespace neuristor
