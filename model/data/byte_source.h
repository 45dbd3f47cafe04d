// Named byte streams from a folder or an archive, with gzip undone.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

namespace neuristor {

struct ByteSource {
  std::string name;  // For messages.
  // Fills the buffer, or as much of it as there is data for, and returns the count.
  std::function<std::size_t(std::span<char>)> read;
};

// Passes `visit` each file that `wanted` accepts by its path within the folder or archive. Folders
// are searched three levels deep. Gzip is recognised by content, not by name.
void for_each_file(const std::filesystem::path& folder_or_archive,
                   const std::function<bool(const std::filesystem::path&)>& wanted,
                   const std::function<void(const std::filesystem::path&, ByteSource&)>& visit);

}  // namespace neuristor
