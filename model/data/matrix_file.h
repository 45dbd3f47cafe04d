// A matrix from a NumPy file or a table.
#pragma once

#include <Eigen/Core>
#include <filesystem>
#include <string>
#include <vector>

namespace neuristor {

struct MatrixFile {
  Eigen::MatrixXd values;               // Finite.
  std::vector<std::string> headings{};  // Of the columns. Empty if the file names none.
};

[[nodiscard]] MatrixFile read_matrix(const std::filesystem::path& path);

}  // namespace neuristor
