// Whole-file reads with a size limit, and writes that either complete or change nothing.
#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace neuristor {

namespace fs = std::filesystem;

using Files = std::map<fs::path, std::string>;  // By their path in a folder.

// Owns a POSIX file descriptor.
class FileDescriptor {
 public:
  explicit FileDescriptor(int descriptor = -1) : descriptor_(descriptor) {}
  FileDescriptor(FileDescriptor&& other) noexcept;
  FileDescriptor& operator=(FileDescriptor&& other) noexcept;
  FileDescriptor(const FileDescriptor&) = delete;
  FileDescriptor& operator=(const FileDescriptor&) = delete;
  ~FileDescriptor();

  [[nodiscard]] int get() const { return descriptor_; }
  [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
  // False on failure, with the cause in errno.
  [[nodiscard]] bool write_all(std::string_view bytes) const;

 private:
  int descriptor_;
};

// A new folder under the system's temporary directory, removed with its contents on destruction.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

// Throws an Error that reads "PATH: cannot ACTION: " and the text of errno.
[[noreturn]] void throw_system_error(const fs::path& path, std::string_view action);

[[nodiscard]] std::string read_file(const fs::path& path, std::size_t limit_bytes);

// After a crash or a failure, `path` holds either its old contents or all of `bytes`.
void write_file_atomically(const fs::path& path, std::string_view bytes);

// Each one atomically, with the folders that it needs.
void write_files(const fs::path& folder, const Files& files);

// True for what an interrupted write_file_atomically leaves behind.
[[nodiscard]] bool is_unfinished_write(const fs::path& path);

// Keeps other writers out until the result is destroyed, and removes what killed ones left behind.
// Throws an Error if another process holds the folder.
[[nodiscard]] FileDescriptor lock_folder(const fs::path& path);

// Creates `path` and its parents, if they do not exist.
void make_folders(const fs::path& path);

}  // namespace neuristor
