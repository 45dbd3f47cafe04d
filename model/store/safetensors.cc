#include "model/store/safetensors.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/data/byte_order.h"
#include "model/store/json.h"

namespace neuristor {
namespace {

static_assert(std::endian::native == std::endian::little, "bytes are copied as they are");

using RowMajor = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Extent = std::array<std::uint64_t, 2>;
constexpr const char* kMetadata = "__metadata__";

using Shape = std::vector<std::size_t>;

template <typename Stored, typename Number = Stored>
std::vector<Number> read_values(const Json& entry, std::string_view data,
                                const std::string& place) {
  const auto [begin, end] = entry.at("data_offsets").get<Extent>();
  if (end > data.size()) {
    throw Error("{} is truncated: it ends at byte {} of {}", place, end, data.size());
  }
  double bytes = sizeof(Stored);  // A double cannot overflow.
  bool fits = begin <= end;
  for (const std::size_t size : entry.at("shape").get<Shape>()) {
    bytes *= static_cast<double>(size);
    fits = fits && size <= data.size();
  }
  if (!fits || bytes != static_cast<double>(end - begin)) {
    throw Error("{} has a shape that does not match its data offsets", place);
  }
  std::vector<Number> values;
  values.reserve((end - begin) / sizeof(Stored));
  for (std::size_t at = begin; at < end; at += sizeof(Stored)) {
    values.push_back(static_cast<Number>(load_number<Stored>(&data[at], std::endian::little)));
  }
  if (!std::ranges::all_of(values, [](Number value) { return std::isfinite(value); })) {
    throw Error("{} holds a value that is not finite", place);
  }
  return values;
}

void read_entry(TensorFile& file, const std::string& name, const Json& entry,
                std::string_view data) {
  const std::string place = fmt::format("{}: {}", file.path.string(), name);
  const Json& shape = entry.at("shape");
  if (entry.at("dtype") == "F64" && shape.size() == 1) {
    file.arrays[name] = read_values<double>(entry, data, place);
  } else if (entry.at("dtype") == "F32" && shape.size() == 2) {
    const std::vector<float> values = read_values<float>(entry, data, place);
    file.tensors[name] =
        RowMajor::Map(values.data(), shape[0].get<Eigen::Index>(), shape[1].get<Eigen::Index>());
  } else {
    throw Error("{} is {} with shape {}, expected F32 with two axes", place,
                entry.at("dtype").dump(), shape.dump());
  }
}

FloatArray read_any_floats(const Json& entry, std::string_view data, const std::string& place) {
  const std::map<std::string, decltype(&read_values<float>)> readers{
      {"F16", read_values<Eigen::half, float>},
      {"BF16", read_values<Eigen::bfloat16, float>},
      {"F32", read_values<float>},
      {"F64", read_values<double, float>}};
  const auto reader = readers.find(entry.at("dtype").get<std::string>());
  if (reader == readers.end()) {
    throw Error("{} is {}, expected F16, BF16, F32 or F64", place, entry.at("dtype").dump());
  }
  return {entry.at("shape").get<Shape>(), reader->second(entry, data, place)};
}

// The format has every byte of the data belong to one tensor. Tensors that overlapped could make a
// small file take any amount of memory.
void check_offsets(const Json& header, std::size_t data_bytes, const fs::path& path) {
  std::vector<Extent> extents;
  for (const auto& [name, entry] : header.items()) {
    if (name != kMetadata) extents.push_back(entry.at("data_offsets").get<Extent>());
  }
  std::ranges::sort(extents);
  std::uint64_t covered = 0;
  for (const auto [begin, end] : extents) {
    if (begin != covered)
      throw Error("{}: the tensors overlap or leave a gap at byte {} of the data", path.string(),
                  std::min(begin, covered));
    covered = end;
  }
  if (covered < data_bytes)
    throw Error("{}: has {} bytes after its last tensor", path.string(), data_bytes - covered);
}

// Calls visit(name, its entry in the header, all of the data).
template <typename Visit>
void for_each_entry(const fs::path& path, Visit visit) {
  constexpr std::size_t kLimitBytes = std::size_t{1} << 31;
  const std::string bytes = read_file(path, kLimitBytes);
  std::uint64_t length = 0;
  std::memcpy(&length, bytes.data(), std::min(bytes.size(), sizeof length));
  constexpr std::uint64_t kLongestHeader = 100'000'000;  // The format's own limit.
  if (bytes.size() < sizeof length || length > kLongestHeader ||
      length > bytes.size() - sizeof length) {
    throw Error("{}: truncated, or not a safetensors file", path.string());
  }
  const std::string_view data = std::string_view(bytes).substr(sizeof length + length);
  visit_json(std::string_view(bytes).substr(sizeof length, length), path, [&](const Json& header) {
    check_offsets(header, data.size(), path);
    for (const auto& [name, entry] : header.items()) visit(name, entry, data);
  });
}

}  // namespace

const Eigen::MatrixXf& TensorFile::tensor(const std::string& name, Eigen::Index rows,
                                          Eigen::Index columns) const {
  const auto found = tensors.find(name);
  if (found == tensors.end()) throw Error("{}: has no tensor {}", path.string(), name);
  const Eigen::MatrixXf& matrix = found->second;
  if (matrix.rows() != rows || matrix.cols() != columns) {
    throw Error("{}: {} is {} x {}, but network.layers needs {} x {}", path.string(), name,
                matrix.rows(), matrix.cols(), rows, columns);
  }
  return matrix;
}

const std::string& TensorFile::note(const std::string& name) const {
  const auto found = metadata.find(name);
  if (found == metadata.end()) throw Error("{}: has no metadata {}", path.string(), name);
  return found->second;
}

std::string serialise(const TensorFile& file) {
  Json header = Json::object();
  if (!file.metadata.empty()) header[kMetadata] = file.metadata;
  std::string data;
  const auto add = [&](const std::string& name, const char* type, const Json& shape,
                       std::span<const std::byte> bytes) {
    header[name] = {{"dtype", type},
                    {"shape", shape},
                    {"data_offsets", {data.size(), data.size() + bytes.size()}}};
    data.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  };
  for (const auto& [name, values] : file.arrays)
    add(name, "F64", Json::array({values.size()}), std::as_bytes(std::span(values)));
  for (const auto& [name, matrix] : file.tensors) {
    const RowMajor values = matrix;
    add(name, "F32", {values.rows(), values.cols()},
        std::as_bytes(std::span(values.data(), values.size())));
  }
  std::string text = header.dump();
  text.append(-text.size() % sizeof(std::uint64_t), ' ');  // Aligns the data.
  const std::uint64_t length = text.size();
  return std::string(reinterpret_cast<const char*>(&length), sizeof length) + text + data;
}

TensorFile read_tensors(const fs::path& path) {
  TensorFile file{.tensors = {}, .metadata = {}, .arrays = {}, .path = path};
  for_each_entry(path, [&](const std::string& name, const Json& entry, std::string_view data) {
    if (name == kMetadata) {
      entry.get_to(file.metadata);
    } else {
      read_entry(file, name, entry, data);
    }
  });
  return file;
}

NamedFloats read_float_tensors(const fs::path& path, const TensorFilter& wanted) {
  NamedFloats arrays;
  for_each_entry(path, [&](const std::string& name, const Json& entry, std::string_view data) {
    if (name == kMetadata || !wanted(name)) return;
    arrays[name] = read_any_floats(entry, data, fmt::format("{}: {}", path.string(), name));
  });
  return arrays;
}

}  // namespace neuristor
