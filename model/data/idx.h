// The IDX format of MNIST and its relatives.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "model/data/byte_source.h"

namespace neuristor {

// The largest of the family, EMNIST ByClass, holds 0.55 GB.
inline constexpr std::size_t kIdxLimitBytes = (std::size_t{1} << 31) - 1;

struct IdxArray {
  std::string source_name;
  std::vector<int> shape;
  std::vector<std::uint8_t> values;  // The last axis varies fastest.
};

// Reads an array of unsigned bytes, the only element type that these data sets use.
[[nodiscard]] IdxArray read_idx(ByteSource& source);

}  // namespace neuristor
