#include "neuristor/data/matrix_file.h"

#include <cmath>
#include <string>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/data/byte_source.h"
#include "neuristor/data/npy.h"
#include "neuristor/data/npy_array.h"
#include "neuristor/data/number_table.h"

namespace neuristor {

Eigen::MatrixXd read_matrix(const fs::path& path) {
  constexpr std::size_t kLimitBytes = std::size_t{1} << 28;
  const std::string bytes = read_file(path, kLimitBytes);
  if (bytes.starts_with(kZipMagic)) {
    throw Error("{}: is a zip archive, such as npz or xlsx; expected one array as npy or CSV",
                path.string());
  }
  if (!bytes.starts_with(kNpyMagic)) {
    const NumberTable table(path);
    Eigen::MatrixXd matrix(table.rows(), table.columns());
    for (int row = 0; row < table.rows(); ++row) {
      for (int column = 0; column < table.columns(); ++column) {
        matrix(row, column) = table.number(row, column);
      }
    }
    return matrix;
  }
  Eigen::MatrixXd matrix = parse_npy(bytes, path.string());
  for (Eigen::Index i = 0; i < matrix.size(); ++i) {
    if (std::isfinite(matrix(i))) continue;
    throw Error("{}: element [{}, {}] is {}, not a finite number", path.string(), i % matrix.rows(),
                i / matrix.rows(), matrix(i));
  }
  return matrix;
}

}  // namespace neuristor
