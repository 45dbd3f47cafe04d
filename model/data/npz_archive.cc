#include "model/data/npz_archive.h"

#include <archive.h>
#include <archive_entry.h>

#include <memory>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/data/byte_source.h"

namespace neuristor {

NpzArrays parse_npz(std::string_view bytes, const std::string& name, std::size_t limit_bytes) {
  NpzArrays arrays;
  for_each_zip_member(
      bytes, name, [](const fs::path& path) { return path.extension() == ".npy"; },
      [&](const fs::path& path, const ByteSource& source) {
        limit_bytes -= (arrays[path.stem()] = source.read_all(limit_bytes)).size();
      });
  return arrays;
}

std::string zip_bytes(const std::map<std::string, std::string>& members,
                      const std::string& suffix) {
  std::string bytes;
  const std::unique_ptr<archive, int (*)(archive*)> writer(archive_write_new(), archive_write_free);
  const auto check = [&](la_ssize_t status) {
    if (status < 0) {
      throw Error("cannot make the zip archive: {}", archive_error_string(writer.get()));
    }
  };
  const auto append = [](archive* /*writer*/, void* target, const void* block, std::size_t size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(block), size);
    return static_cast<la_ssize_t>(size);
  };
  check(archive_write_set_format_zip(writer.get()));
  check(archive_write_set_bytes_per_block(writer.get(), 0));
  check(archive_write_open(writer.get(), &bytes, nullptr, append, nullptr));
  for (const auto& [name, member] : members) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                         archive_entry_free);
    archive_entry_set_pathname(entry.get(), (name + suffix).c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | 0644);
    archive_entry_set_size(entry.get(), std::ssize(member));
    check(archive_write_header(writer.get(), entry.get()));
    check(archive_write_data(writer.get(), member.data(), member.size()));
  }
  check(archive_write_close(writer.get()));
  return bytes;
}

}  // namespace neuristor
