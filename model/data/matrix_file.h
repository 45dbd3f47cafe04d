// A matrix from a NumPy file or a table.
#pragma once

#include <Eigen/Core>
#include <filesystem>

namespace neuristor {

// Every value is finite.
[[nodiscard]] Eigen::MatrixXd read_matrix(const std::filesystem::path& path);

}  // namespace neuristor
