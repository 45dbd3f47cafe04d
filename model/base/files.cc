#include "model/base/files.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "model/base/error.h"

namespace neuristor {
namespace {

constexpr std::string_view kUnfinishedExtension = ".unfinished";

}  // namespace

FileDescriptor::FileDescriptor(FileDescriptor&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)) {}

FileDescriptor& FileDescriptor::operator=(FileDescriptor&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  return *this;
}

FileDescriptor::~FileDescriptor() {
  if (is_open()) ::close(descriptor_);
}

bool FileDescriptor::write_all(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

TemporaryFolder::TemporaryFolder() {
  std::string pattern = (fs::temp_directory_path() / "neuristor-XXXXXX").string();
  if (::mkdtemp(pattern.data()) == nullptr) throw_system_error(pattern, "create the folder");
  path_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

void throw_system_error(const fs::path& path, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  throw Error("{}: cannot {}: {}", path.string(), action, cause);
}

std::string read_file(const fs::path& path, std::size_t limit_bytes) {
  const FileDescriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status{};
  if (!file.is_open() || ::fstat(file.get(), &status) != 0) throw_system_error(path, "read");

  const auto refuse_past_limit = [&](std::size_t size_bytes) {
    if (size_bytes > limit_bytes) {
      throw Error("{}: is larger than the limit of {} bytes", path.string(), limit_bytes);
    }
  };
  refuse_past_limit(status.st_size);
  std::string bytes;
  bytes.reserve(status.st_size);
  std::array<char, 1 << 16> block{};
  while (const ssize_t count = ::read(file.get(), block.data(), block.size())) {
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw_system_error(path, "read");
    refuse_past_limit(bytes.size() + count);  // A pipe has no size to check beforehand.
    bytes.append(block.data(), count);
  }
  return bytes;
}

void write_file_atomically(const fs::path& path, std::string_view bytes) {
  const fs::path temporary =
      fmt::format("{}.{}{}", path.string(), ::getpid(), kUnfinishedExtension);
  const FileDescriptor file(
      ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  if (file.is_open() && file.write_all(bytes) && ::fsync(file.get()) == 0 &&
      ::rename(temporary.c_str(), path.c_str()) == 0) {
    // Files then reach the disk in the order of their writes. Not every file system can do this.
    const FileDescriptor folder(
        ::open(fs::absolute(path).parent_path().c_str(), O_RDONLY | O_CLOEXEC));
    if (folder.is_open()) ::fsync(folder.get());
    return;
  }
  const int cause = errno;
  ::unlink(temporary.c_str());
  errno = cause;
  throw_system_error(path, "write");
}

void write_files(const fs::path& folder, const Files& files) {
  for (const auto& [name, bytes] : files) {
    make_folders((folder / name).parent_path());
    write_file_atomically(folder / name, bytes);
  }
}

bool is_unfinished_write(const fs::path& path) {
  const std::string process = path.stem().extension();
  return path.extension() == kUnfinishedExtension && process.size() > 1 &&
         process.find_first_not_of("0123456789", 1) == std::string::npos &&
         path.stem().stem().has_extension();
}

FileDescriptor lock_folder(const fs::path& path) {
  FileDescriptor folder(::open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!folder.is_open()) throw_system_error(path, "open");
  if (::flock(folder.get(), LOCK_EX | LOCK_NB) != 0) {
    if (errno == EWOULDBLOCK) throw Error("{}: another process is writing here", path.string());
    return folder;  // Some network file systems have no locks; that is no reason to refuse them.
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(path)) {
    if (is_unfinished_write(entry.path())) fs::remove(entry.path());
  }
  return folder;
}

void make_folders(const fs::path& path) {
  std::error_code failure;
  if (!path.empty()) fs::create_directories(path, failure);
  if (failure) throw Error("{}: cannot create the folder: {}", path.string(), failure.message());
}

}  // namespace neuristor
