#include "model/data/matrix_file.h"

#include <cmath>
#include <string>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/data/array_file.h"
#include "model/data/byte_source.h"
#include "model/data/npy.h"
#include "model/data/table_columns.h"

namespace neuristor {

namespace {

MatrixFile matrix_in(const NumberTable& table) {
  const std::vector<int> columns = value_columns(table);
  Eigen::MatrixXd matrix(table.rows(), std::ssize(columns));
  for (int row = 0; row < table.rows(); ++row) {
    for (int at = 0; at < std::ssize(columns); ++at)
      matrix(row, at) = table.number(row, columns[at]);
  }
  std::vector<std::string> headings;
  if (!table.header().empty()) {
    for (const int column : columns) headings.emplace_back(table.header()[column]);
  }
  return {std::move(matrix), std::move(headings)};
}

}  // namespace

MatrixFile read_matrix(const fs::path& path) {
  const bool is_array = holds_numpy_array(path);
  std::string bytes =
      is_array ? read_numpy_array(path, kTableLimitBytes) : read_unzipped(path, kTableLimitBytes);
  if (!is_array && !bytes.starts_with(kNpyMagic)) {  // A pipe shows what it holds only now.
    return matrix_in(NumberTable(path.string(), parse_cells(std::move(bytes), path.string())));
  }
  Eigen::MatrixXd matrix = parse_npy(bytes, path.string());
  for (Eigen::Index i = 0; i < matrix.size(); ++i) {
    if (std::isfinite(matrix(i))) continue;
    throw Error("{}: element [{}, {}] is {}, not a finite number", path.string(), i % matrix.rows(),
                i / matrix.rows(), matrix(i));
  }
  return {std::move(matrix)};
}

}  // namespace neuristor
