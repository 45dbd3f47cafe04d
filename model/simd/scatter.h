// Loops that write to places which an array of indices names.
#pragma once

#include <array>
#include <cstddef>

namespace neuristor {

// Calls write(read(i)) for each i in order, but makes several reads before their writes. A
// processor that holds loads back until it knows where earlier stores go can then overlap them.
template <typename Read, typename Write>
void scatter(std::size_t count, Read read, Write write) {
  constexpr std::size_t kAhead = 4;
  std::size_t i = 0;
  for (; i + kAhead <= count; i += kAhead) {
    const std::array items{read(i), read(i + 1), read(i + 2), read(i + 3)};
#pragma GCC unroll 4
    for (const auto& item : items) write(item);
  }
  for (; i < count; ++i) write(read(i));
}

}  // namespace neuristor
