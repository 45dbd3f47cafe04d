#include "neuristor/data/npy.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"

namespace neuristor {
namespace {

using Decode = double (*)(const char* bytes, bool big_endian);

template <typename Element>
double decode(const char* bytes, bool big_endian) {
  std::array<char, sizeof(Element)> copy{};
  std::copy_n(bytes, copy.size(), copy.begin());
  if (big_endian) std::ranges::reverse(copy);
  return static_cast<double>(std::bit_cast<Element>(copy));
}

// What follows a key of the header's dictionary, between the two marks.
std::string field(std::string_view header, std::string_view key, char open, char close,
                  const std::string& name) {
  const std::size_t first =
      header.find(open, std::min(header.find(key), header.size() - key.size()) + key.size());
  const std::size_t last = first == std::string_view::npos
                               ? first
                               : header.find_first_of(std::string{close, '}'}, first + 1);
  if (header.size() < key.size() || last == std::string_view::npos) {
    throw Error("{}: the npy header has no {}", name, key);
  }
  return std::string(trim(header.substr(first + 1, last - first - 1)));
}

std::vector<std::size_t> parse_shape(const std::string& text) {
  std::vector<std::size_t> shape;
  for (std::size_t at = 0; (at = text.find_first_of("0123456789", at)) != std::string::npos;
       at = text.find(',', at)) {
    shape.push_back(std::strtoull(text.c_str() + at, nullptr, 10));
  }
  return shape;
}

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
  constexpr std::size_t kLengthAt = 8;
  if (bytes.size() < kLengthAt + 4) throw Error("{}: truncated inside its npy header", name);
  const bool is_version_1 = bytes[kNpyMagic.size()] == 1;
  const auto length = static_cast<std::size_t>(
      (is_version_1 ? decode<std::uint16_t> : decode<std::uint32_t>)(&bytes[kLengthAt], false));
  bytes.remove_prefix(kLengthAt + (is_version_1 ? 2 : 4));
  if (length > bytes.size()) throw Error("{}: truncated inside its npy header", name);
  const std::string_view header = bytes.substr(0, length);
  const std::string_view data = bytes.substr(length);

  const std::map<std::string, Decode> decoders{
      {"f4", decode<float>},         {"f8", decode<double>},        {"i1", decode<std::int8_t>},
      {"i2", decode<std::int16_t>},  {"i4", decode<std::int32_t>},  {"i8", decode<std::int64_t>},
      {"u1", decode<std::uint8_t>},  {"u2", decode<std::uint16_t>}, {"u4", decode<std::uint32_t>},
      {"u8", decode<std::uint64_t>}, {"b1", decode<std::uint8_t>}};
  const std::string type = field(header, "'descr'", '\'', '\'', name);
  const auto decoder = decoders.find(type.empty() ? type : type.substr(1));
  if (decoder == decoders.end()) {
    throw Error("{}: has the type {}, expected float32, float64 or integers", name, type);
  }
  std::vector<std::size_t> shape = parse_shape(field(header, "'shape'", '(', ')', name));
  if (shape.size() > 2) throw Error("{}: has {} axes, expected 1 or 2", name, shape.size());
  shape.insert(shape.begin(), 2 - shape.size(), 1);
  const std::size_t element_bytes = type[2] - '0';
  if (shape[0] == 0 || shape[1] == 0) throw Error("{}: the array is empty", name);
  if (shape[0] > data.size() || shape[1] > data.size() ||
      shape[0] * shape[1] * element_bytes != data.size()) {
    throw Error("{}: truncated or damaged: {} bytes of data do not make {} x {} of {}", name,
                data.size(), shape[0], shape[1], type);
  }
  const bool by_columns = field(header, "'fortran_order'", ':', ',', name) == "True";
  const auto rows = static_cast<Eigen::Index>(shape[0]);
  const auto columns = static_cast<Eigen::Index>(shape[1]);
  return Eigen::MatrixXd::NullaryExpr(rows, columns, [&](Eigen::Index row, Eigen::Index column) {
    const std::size_t index = by_columns ? (column * rows) + row : (row * columns) + column;
    return decoder->second(&data[index * element_bytes], type[0] == '>');
  });
}

std::string npy_bytes(const Eigen::MatrixXf& matrix) {
  return with_header("f4", fmt::format("{}, {}", matrix.rows(), matrix.cols()), true,
                     std::as_bytes(std::span(matrix.data(), matrix.size())));
}

std::string npy_bytes(std::span<const int> vector) {
  return with_header("i4", fmt::format("{},", vector.size()), false, std::as_bytes(vector));
}

std::string npy_bytes(double scalar) {
  return with_header("f8", "", false, std::as_bytes(std::span(&scalar, 1)));
}

}  // namespace neuristor
