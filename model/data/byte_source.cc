#include "model/data/byte_source.h"

#include <archive.h>
#include <archive_entry.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <fstream>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/data/expansion.h"

namespace neuristor {
namespace {

constexpr std::size_t kBlockBytes = 1 << 16;

// Inflates a gzip stream, and passes any other through. libarchive's filter is not used for this
// because it ignores the checksum, so a damaged file would read as wrong data.
class Gunzip {
 public:
  explicit Gunzip(ByteSource& source) : source_(source) {
    refill();
    is_gzip_ = std::string_view(block_.data(), stream_.avail_in).starts_with("\x1F\x8B\x08");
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

void visit_unzipped(ByteSource raw, Expansion& expansion,
                    const std::function<void(ByteSource&)>& visit) {
  Gunzip gunzip(raw);
  ByteSource plain{raw.name, [&](std::span<char> buffer) {
                     const std::size_t count = gunzip.read(buffer);
                     expansion.add_unpacked(static_cast<double>(count));
                     return count;
                   }};
  visit(plain);
}

void visit_folder(const fs::path& folder, const FileFilter& wanted, const FileVisitor& visit,
                  int levels) {
  std::vector<std::string> found;
  for (auto entry = fs::recursive_directory_iterator(
           folder, fs::directory_options::follow_directory_symlink |
                       fs::directory_options::skip_permission_denied);
       entry != fs::end(entry); ++entry) {
    if (entry.depth() + 1 == levels) entry.disable_recursion_pending();
    const fs::path inner_path = entry->path().lexically_relative(folder);
    if (wanted(inner_path) && !entry->is_directory()) found.push_back(inner_path);
  }
  std::ranges::sort(found);
  for (const std::string& inner_path : found) {
    visit_file(folder / inner_path, [&](ByteSource& source) { visit(inner_path, source); });
  }
}

// libarchive converts names to the thread's locale, and drops those that it cannot.
class Utf8Locale {
 public:
  Utf8Locale() {
    static auto* const kUtf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    replaced_ = ::uselocale(kUtf8);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() { ::uselocale(replaced_); }

 private:
  locale_t replaced_;
};

class ArchiveReader {
 public:
  explicit ArchiveReader(const fs::path& path) : name_(path.string()), expansion_(name_) {
    if (fs::is_regular_file(path)) expansion_.add_packed(static_cast<double>(fs::file_size(path)));
    // Some of libarchive's other filters start programs.
    archive_read_support_filter_bzip2(reader_.get());
    archive_read_support_filter_gzip(reader_.get());
    archive_read_support_filter_xz(reader_.get());
    archive_read_support_filter_zstd(reader_.get());
    archive_read_support_format_tar(reader_.get());
    archive_read_support_format_zip(reader_.get());
    if (archive_read_open_filename(reader_.get(), path.c_str(), kBlockBytes) != ARCHIVE_OK) {
      throw failure(name_);
    }
  }

  // Only the directory at its end shows that a zip archive is whole, so that is what is read.
  ArchiveReader(std::string_view zip, const std::string& name)
      : name_(name), expansion_(name, static_cast<double>(zip.size())) {
    archive_read_support_format_zip_seekable(reader_.get());
    if (archive_read_open_memory(reader_.get(), zip.data(), zip.size()) != ARCHIVE_OK) {
      throw Error("{}: truncated or damaged: the zip archive has no directory at its end", name);
    }
  }

  [[nodiscard]] bool is_empty() const {
    archive_entry* entry = nullptr;
    return archive_read_next_header(reader_.get(), &entry) == ARCHIVE_EOF;
  }

  void visit_members(const FileFilter& wanted, const FileVisitor& visit) {
    archive_entry* entry = nullptr;
    for (int status = 0;
         (status = archive_read_next_header(reader_.get(), &entry)) != ARCHIVE_EOF;) {
      if (status < ARCHIVE_WARN) throw failure(name_);
      const char* stored_path = archive_entry_pathname(entry);
      const fs::path inner_path =
          fs::path(stored_path != nullptr ? stored_path : "").lexically_normal();
      if (inner_path.empty() || archive_entry_filetype(entry) != AE_IFREG || !wanted(inner_path)) {
        // To pass over a member of a packed tar archive is to unpack it, and its header.
        constexpr double kHeaderBytes = 512;
        expansion_.add_unpacked(kHeaderBytes + static_cast<double>(archive_entry_size(entry)));
        continue;
      }
      const std::string name = fmt::format("{}:{}", name_, inner_path.string());
      const auto read = [&](std::span<char> buffer) {
        const la_ssize_t count = archive_read_data(reader_.get(), buffer.data(), buffer.size());
        if (count < 0) throw failure(name);
        return static_cast<std::size_t>(count);
      };
      visit_unzipped({name, read}, expansion_,
                     [&](ByteSource& source) { visit(inner_path, source); });
    }
  }

 private:
  [[nodiscard]] Error failure(std::string_view name) const {
    const char* cause = archive_error_string(reader_.get());
    return Error("{}: cannot read as a zip or tar archive: {}", name,
                 cause != nullptr ? cause : "truncated or damaged");
  }

  Utf8Locale locale_;
  std::string name_;
  Expansion expansion_;
  std::unique_ptr<archive, int (*)(archive*)> reader_{archive_read_new(), archive_read_free};
};

}  // namespace

std::string ByteSource::read_all(std::size_t limit_bytes) const {
  std::string bytes;
  std::array<char, kBlockBytes> block{};
  while (const std::size_t count = read(block)) {
    if (bytes.size() + count > limit_bytes) {
      throw Error("{}: is larger than the limit of {} bytes", name, limit_bytes);
    }
    bytes.append(block.data(), count);
  }
  return bytes;
}

void visit_file(const fs::path& path, const std::function<void(ByteSource&)>& visit) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw_system_error(path, "read");
  Expansion expansion(path.string());
  const auto read = [&](std::span<char> buffer) {
    file.read(buffer.data(), std::ssize(buffer));
    if (file.bad()) throw_system_error(path, "read");
    expansion.add_packed(static_cast<double>(file.gcount()));
    return static_cast<std::size_t>(file.gcount());
  };
  visit_unzipped({path.string(), read}, expansion, visit);
}

std::string read_unzipped(const fs::path& path, std::size_t limit_bytes) {
  if (fs::is_regular_file(path) && fs::file_size(path) > limit_bytes) {
    throw Error("{}: is larger than the limit of {} bytes", path.string(), limit_bytes);
  }
  std::string bytes;
  visit_file(path, [&](const ByteSource& source) { bytes = source.read_all(limit_bytes); });
  return bytes;
}

bool is_archive(const fs::path& path) {
  try {
    return !ArchiveReader(path).is_empty();
  } catch (const Error&) {
    return false;
  }
}

void for_each_zip_member(std::string_view bytes, const std::string& name, const FileFilter& wanted,
                         const FileVisitor& visit) {
  ArchiveReader(bytes, name).visit_members(wanted, visit);
}

void for_each_file(const fs::path& folder_or_archive, const FileFilter& wanted,
                   const FileVisitor& visit, int levels) {
  if (fs::is_directory(folder_or_archive)) {
    visit_folder(folder_or_archive, wanted, visit, levels);
  } else if (fs::exists(folder_or_archive)) {
    ArchiveReader(folder_or_archive).visit_members(wanted, visit);
  } else {
    throw Error("{}: no such folder or archive", folder_or_archive.string());
  }
}

}  // namespace neuristor
