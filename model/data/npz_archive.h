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

// Each member is named by its key and the suffix.
[[nodiscard]] std::string zip_bytes(const std::map<std::string, std::string>& members,
                                    const std::string& suffix);

[[nodiscard]] inline std::string npz_bytes(const NpzArrays& arrays) {
  return zip_bytes(arrays, ".npy");
}

}  // namespace neuristor
