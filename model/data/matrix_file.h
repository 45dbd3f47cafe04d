// A matrix from an npy or a text file, whichever its content shows it to be.
#pragma once

#include <Eigen/Core>
#include <filesystem>

namespace neuristor {

// Every value is finite.
[[nodiscard]] Eigen::MatrixXd read_matrix(const std::filesystem::path& path);

}  // namespace neuristor
