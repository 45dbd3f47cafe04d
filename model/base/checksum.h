// CRC-32, to tell one set of data from another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace neuristor {

// Pass the checksum of what came before to go on from it.
[[nodiscard]] std::uint32_t checksum(std::span<const std::byte> bytes, std::uint32_t before = 0);

}  // namespace neuristor
