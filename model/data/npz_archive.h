// NumPy's .npz format: a zip archive of npy files.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>

namespace neuristor {

// The bytes of each array's npy file, by the array's name.
using NpzArrays = std::map<std::string, std::string>;

// Throws an Error if the arrays together unpack to more than the limit.
[[nodiscard]] NpzArrays parse_npz(std::string_view bytes, const std::string& name,
                                  std::size_t limit_bytes);

[[nodiscard]] std::string npz_bytes(const NpzArrays& arrays);

}  // namespace neuristor
