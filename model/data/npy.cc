#include "model/data/npy.h"

#include <vector>

#include "model/base/error.h"
#include "model/data/npy_array.h"

namespace neuristor {
namespace {

std::string with_header(std::string_view type, const std::string& shape, bool by_columns,
                        std::span<const std::byte> data) {
  constexpr std::size_t kAlignment = 64;
  constexpr std::size_t kPrefixBytes = 10;
  std::string header = fmt::format("{{'descr': '<{}', 'fortran_order': {}, 'shape': ({}), }}", type,
                                   by_columns ? "True" : "False", shape);
  header.append(-(kPrefixBytes + header.size() + 1) % kAlignment, ' ') += '\n';
  std::string bytes(kNpyMagic);
  bytes += {1, 0, static_cast<char>(header.size() % 256), static_cast<char>(header.size() / 256)};
  return (bytes + header).append(reinterpret_cast<const char*>(data.data()), data.size());
}

}  // namespace

Eigen::MatrixXd parse_npy(std::string_view bytes, const std::string& name) {
  const NpyArray array(bytes, name);
  if (array.is_structured()) throw Error("{}: has named fields, expected plain numbers", name);
  std::vector<std::size_t> shape = array.shape();
  if (shape.size() > 2) throw Error("{}: has {} axes, expected 1 or 2", name, shape.size());
  if (array.size() == 0) throw Error("{}: the array is empty", name);
  shape.insert(shape.begin(), 2 - shape.size(), 1);
  const auto rows = static_cast<Eigen::Index>(shape[0]);
  const auto columns = static_cast<Eigen::Index>(shape[1]);
  return Eigen::MatrixXd::NullaryExpr(rows, columns, [&](Eigen::Index row, Eigen::Index column) {
    return array.at((row * columns) + column);
  });
}

std::string npy_bytes(const Eigen::MatrixXf& matrix) {
  return with_header("f4", fmt::format("{}, {}", matrix.rows(), matrix.cols()), true,
                     std::as_bytes(std::span(matrix.data(), matrix.size())));
}

std::string npy_bytes(std::span<const int> vector) {
  return with_header("i4", fmt::format("{},", vector.size()), false, std::as_bytes(vector));
}

std::string npy_bytes(std::span<const std::int64_t> vector) {
  return with_header("i8", fmt::format("{},", vector.size()), false, std::as_bytes(vector));
}

std::string npy_bytes(double scalar) {
  return with_header("f8", "", false, std::as_bytes(std::span(&scalar, 1)));
}

}  // namespace neuristor
