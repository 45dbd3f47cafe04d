#include "model/data/idx.h"

#include <algorithm>
#include <array>
#include <span>

#include "model/base/error.h"

namespace neuristor {
namespace {

constexpr std::uint32_t kUnsignedByte = 0x08;

std::uint32_t read_big_endian(ByteSource& source) {
  std::array<char, 4> bytes{};
  if (source.read(bytes) != bytes.size()) {
    throw Error("{}: truncated: the file ends inside its IDX header", source.name);
  }
  std::uint32_t value = 0;
  for (const char byte : bytes) value = (value << 8) | static_cast<std::uint8_t>(byte);
  return value;
}

// Grows with the data that is really there, so a false header allocates nothing.
std::vector<std::uint8_t> read_values(ByteSource& source, std::size_t count) {
  constexpr std::size_t kChunkBytes = 1 << 20;
  std::vector<std::uint8_t> values;
  while (values.size() < count) {
    const std::size_t before = values.size();
    values.resize(std::min(count, before + kChunkBytes));
    const std::span block(reinterpret_cast<char*>(values.data()) + before, values.size() - before);
    if (const std::size_t read = source.read(block); read < block.size()) {
      throw Error("{}: truncated: the header promises {} bytes of data, but there are {}",
                  source.name, count, before + read);
    }
  }
  if (std::array<char, 1> extra{}; source.read(extra) != 0) {
    throw Error("{}: there is more data than the {} bytes that the header promises", source.name,
                count);
  }
  return values;
}

}  // namespace

IdxArray read_idx(ByteSource& source) {
  const std::uint32_t magic = read_big_endian(source);
  const std::uint32_t type = (magic >> 8) & 0xFF;
  const std::uint32_t rank = magic & 0xFF;
  if (magic >> 16 != 0 || rank == 0) {
    throw Error("{}: not an IDX file: it starts with {:08X}", source.name, magic);
  }
  if (type != kUnsignedByte) {
    throw Error("{}: byte 2: element type {:02X}, expected 08 (unsigned bytes)", source.name, type);
  }
  std::vector<int> shape;
  std::size_t count = 1;
  for (std::uint32_t axis = 0; axis < rank; ++axis) {
    const std::uint32_t size = read_big_endian(source);
    count *= size;
    if (size == 0) throw Error("{}: byte {}: an axis has size 0", source.name, 4 + (4 * axis));
    if (count > kIdxLimitBytes) {
      throw Error("{}: the header promises more than the limit of {} bytes", source.name,
                  kIdxLimitBytes);
    }
    shape.push_back(static_cast<int>(size));
  }
  return {source.name, shape, read_values(source, count)};
}

}  // namespace neuristor
