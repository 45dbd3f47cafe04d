#include "neuristor/data/byte_source.h"

#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"

namespace neuristor {
namespace {

using Wanted = std::function<bool(const fs::path&)>;
using Visit = std::function<void(const fs::path&, ByteSource&)>;
constexpr std::size_t kBlockBytes = 1 << 16;

// Inflates a gzip stream, and passes any other through. libarchive's filter is not used for this
// because it ignores the checksum, so a damaged file would read as wrong data.
class Gunzip {
 public:
  explicit Gunzip(ByteSource& source) : source_(source) {
    refill();
    is_gzip_ = std::string_view(block_.data(), stream_.avail_in).starts_with("\x1F\x8B");
    constexpr int kGzipWindow = 16 + MAX_WBITS;
    if (inflateInit2(&stream_, kGzipWindow) != Z_OK) throw std::bad_alloc();
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() { inflateEnd(&stream_); }

  std::size_t read(std::span<char> buffer) {
    std::size_t filled = 0;
    while (filled < buffer.size() && (stream_.avail_in > 0 || refill())) {
      const auto rest = buffer.subspan(filled, std::min(buffer.size() - filled, kBlockBytes));
      filled += is_gzip_ ? inflate_into(rest) : copy_into(rest);
    }
    if (filled < buffer.size() && inside_member_) {
      throw Error("{}: truncated: the gzip stream ends early", source_.name);
    }
    return filled;
  }

 private:
  bool refill() {
    stream_.next_in = reinterpret_cast<Bytef*>(block_.data());
    stream_.avail_in = static_cast<uInt>(source_.read(block_));
    return stream_.avail_in > 0;
  }

  std::size_t copy_into(std::span<char> buffer) {
    const auto count = static_cast<uInt>(std::min<std::size_t>(buffer.size(), stream_.avail_in));
    std::copy_n(stream_.next_in, count, buffer.data());
    stream_.next_in += count;
    stream_.avail_in -= count;
    return count;
  }

  std::size_t inflate_into(std::span<char> buffer) {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = static_cast<uInt>(buffer.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) {
      throw Error("{}: damaged gzip stream: {}", source_.name,
                  stream_.msg != nullptr ? stream_.msg : zError(status));
    }
    inside_member_ = status != Z_STREAM_END;
    const std::size_t count = buffer.size() - stream_.avail_out;
    if (!inside_member_) inflateReset(&stream_);  // Another member may follow.
    return count;
  }

  ByteSource& source_;
  std::array<char, kBlockBytes> block_{};
  z_stream stream_{};
  bool is_gzip_ = false;
  bool inside_member_ = false;
};

void visit_unzipped(const fs::path& inner_path, ByteSource raw, const Visit& visit) {
  Gunzip gunzip(raw);
  ByteSource plain{raw.name, [&](std::span<char> buffer) { return gunzip.read(buffer); }};
  visit(inner_path, plain);
}

void visit_folder(const fs::path& folder, const Wanted& wanted, const Visit& visit) {
  constexpr int kLevels = 3;
  std::vector<fs::path> found;
  for (auto entry = fs::recursive_directory_iterator(
           folder, fs::directory_options::follow_directory_symlink |
                       fs::directory_options::skip_permission_denied);
       entry != fs::end(entry); ++entry) {
    if (entry.depth() + 1 == kLevels) entry.disable_recursion_pending();
    const fs::path inner_path = entry->path().lexically_relative(folder);
    if (wanted(inner_path) && !entry->is_directory()) found.push_back(inner_path);
  }
  std::ranges::sort(found);
  for (const fs::path& inner_path : found) {
    const fs::path path = folder / inner_path;
    std::ifstream file(path, std::ios::binary);
    if (!file) throw_system_error(path, "read");
    const auto read = [&](std::span<char> buffer) {
      file.read(buffer.data(), std::ssize(buffer));
      if (file.bad()) throw_system_error(path, "read");
      return static_cast<std::size_t>(file.gcount());
    };
    visit_unzipped(inner_path, {path.string(), read}, visit);
  }
}

void visit_archive(const fs::path& path, const Wanted& wanted, const Visit& visit) {
  const std::unique_ptr<archive, int (*)(archive*)> reader(archive_read_new(), archive_read_free);
  const auto failure = [&](std::string_view name) {
    const char* cause = archive_error_string(reader.get());
    return Error("{}: cannot read as a zip or tar archive: {}", name,
                 cause != nullptr ? cause : "truncated or damaged");
  };
  archive_read_support_filter_all(reader.get());
  archive_read_support_format_tar(reader.get());
  archive_read_support_format_zip(reader.get());
  if (archive_read_open_filename(reader.get(), path.c_str(), kBlockBytes) != ARCHIVE_OK) {
    throw failure(path.string());
  }
  archive_entry* entry = nullptr;
  for (int status = 0; (status = archive_read_next_header(reader.get(), &entry)) != ARCHIVE_EOF;) {
    if (status < ARCHIVE_WARN) throw failure(path.string());
    const char* inner_path = archive_entry_pathname(entry);
    if (inner_path == nullptr || archive_entry_filetype(entry) != AE_IFREG || !wanted(inner_path)) {
      continue;
    }
    const std::string name = fmt::format("{}:{}", path.string(), inner_path);
    const auto read = [&](std::span<char> buffer) {
      const la_ssize_t count = archive_read_data(reader.get(), buffer.data(), buffer.size());
      if (count < 0) throw failure(name);
      return static_cast<std::size_t>(count);
    };
    visit_unzipped(inner_path, {name, read}, visit);
  }
}

}  // namespace

void for_each_file(const fs::path& folder_or_archive, const Wanted& wanted, const Visit& visit) {
  if (fs::is_directory(folder_or_archive)) {
    visit_folder(folder_or_archive, wanted, visit);
  } else if (fs::exists(folder_or_archive)) {
    visit_archive(folder_or_archive, wanted, visit);
  } else {
    throw Error("{}: no such folder or archive", folder_or_archive.string());
  }
}

}  // namespace neuristor
