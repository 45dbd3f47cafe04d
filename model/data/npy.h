// Matrices, vectors and numbers as NumPy's .npy files.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace neuristor {

// Takes floats and integers of either byte order and either axis order. One axis makes one row.
[[nodiscard]] Eigen::MatrixXd parse_npy(std::string_view bytes, const std::string& name);

[[nodiscard]] std::string npy_bytes(const Eigen::MatrixXf& matrix);
[[nodiscard]] std::string npy_bytes(std::span<const int> vector);
[[nodiscard]] std::string npy_bytes(std::span<const std::int64_t> vector);
[[nodiscard]] std::string npy_bytes(double scalar);

}  // namespace neuristor
