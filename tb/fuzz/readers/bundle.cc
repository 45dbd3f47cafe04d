#include "tb/fuzz/readers/bundle.h"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <map>

#include "model/base/checksum.h"
#include "model/data/byte_order.h"
#include "model/data/npz_archive.h"

namespace neuristor {
namespace {

bool stays_inside(std::string_view path) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '.' || letter == '_' || letter == '-' ||
           letter == '/';
  };
  return !path.empty() && path.size() < 100 && !path.starts_with('/') &&
         path.find("..") == std::string::npos && std::ranges::all_of(path, is_plain);
}

// Names may clash, and then a file is left out.
void write_if_possible(const fs::path& path, std::string_view bytes) {
  std::error_code clash;
  fs::create_directories(path.parent_path(), clash);
  std::ofstream(path, std::ios::binary) << bytes;
}

// After the signature, each chunk has its length, its type, its data and a checksum of those two.
std::string with_png_checksums(std::string png) {
  constexpr std::size_t kSignatureBytes = 8;
  for (std::size_t at = kSignatureBytes; at + 12 <= png.size();) {
    const std::size_t length = load_number<std::uint32_t>(&png[at], std::endian::big);
    if (at + length + 12 > png.size()) break;
    const std::uint32_t sum = checksum(std::as_bytes(std::span(png).subspan(at + 4, length + 4)));
    at += length + 8;
    for (const int shift : {24, 16, 8, 0}) png[at++] = static_cast<char>(sum >> shift);
  }
  return png;
}

}  // namespace

void unpack_bundle(std::string_view bytes, const fs::path& folder) {
  constexpr std::string_view kMark = "\n@@ ";
  std::map<fs::path, std::map<std::string, std::string>> archives;
  while (bytes.starts_with(kMark)) {
    bytes.remove_prefix(kMark.size());
    std::string_view file = bytes.substr(0, bytes.find(kMark));
    bytes.remove_prefix(file.size());
    const std::string_view name = file.substr(0, file.find('\n'));
    if (name.size() == file.size() || !stays_inside(name)) continue;
    file.remove_prefix(name.size() + 1);
    const fs::path path(name);
    const fs::path top = *path.begin();
    if (top != path && (top.extension() == ".npz" || top.extension() == ".xlsx")) {
      archives[top][path.lexically_relative(top)] = file;
    } else {
      write_if_possible(folder / path,
                        path.extension() == ".png" ? with_png_checksums(std::string(file)) : file);
    }
  }
  for (const auto& [path, members] : archives)
    write_if_possible(folder / path, zip_bytes(members, ""));
}

}  // namespace neuristor
