// Named byte streams from a file, a folder or an archive, with gzip undone.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace neuristor {

inline constexpr std::string_view kZipMagic = "PK\3\4";

struct ByteSource {
  std::string name;  // For messages.
  // Fills the buffer, or as much of it as there is data for, and returns the count.
  std::function<std::size_t(std::span<char>)> read;

  // Throws an Error once there is more than the limit.
  [[nodiscard]] std::string read_all(std::size_t limit_bytes) const;
};

// Both are given a file's path within its folder or archive.
using FileFilter = std::function<bool(const std::filesystem::path&)>;
using FileVisitor = std::function<void(const std::filesystem::path&, ByteSource&)>;

// Gzip is recognised by content, not by name.
void visit_file(const std::filesystem::path& path, const std::function<void(ByteSource&)>& visit);

[[nodiscard]] std::string read_unzipped(const std::filesystem::path& path, std::size_t limit_bytes);

// True for a file that starts as a zip or tar archive does, packed or not.
[[nodiscard]] bool is_archive(const std::filesystem::path& path);

// Passes `visit` each file that `wanted` accepts. A folder is searched `levels` deep, in the order
// of the names; an archive comes whole, in its own order.
void for_each_file(const std::filesystem::path& folder_or_archive, const FileFilter& wanted,
                   const FileVisitor& visit, int levels = 3);

// The same, for a zip archive in memory.
void for_each_zip_member(std::string_view bytes, const std::string& name, const FileFilter& wanted,
                         const FileVisitor& visit);

}  // namespace neuristor
