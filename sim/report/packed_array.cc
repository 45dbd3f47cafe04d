#include "sim/report/packed_array.h"

#include <cmath>

namespace neuristor {

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < 3; ++i) {
      bits = (bits << 8) | (i < group.size() ? static_cast<std::uint8_t>(group[i]) : 0);
    }
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= group.size() ? kDigits[(bits >> (18 - (6 * i))) & 63] : '=';
  }
  return text;
}

Json packed(const Eigen::MatrixXf& values, int bytes_each) {
  const double low = values.size() > 0 ? values.minCoeff() : 0;
  const double high = values.size() > 0 ? values.maxCoeff() : 0;
  const double per_unit = high > low ? ((1 << (8 * bytes_each)) - 1) / (high - low) : 0;
  std::string bytes;
  for (const float value : std::span(values.data(), values.size())) {
    const auto code = std::lround((value - low) * per_unit);
    for (int byte = 0; byte < bytes_each; ++byte) bytes += static_cast<char>(code >> (8 * byte));
  }
  return {{"rows", values.rows()}, {"columns", values.cols()}, {"low", low},
          {"high", high},          {"bytes", bytes_each},      {"codes", base64(bytes)}};
}

}  // namespace neuristor
