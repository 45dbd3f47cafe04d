#include "model/base/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include "model/base/text.h"

namespace neuristor {
namespace {

constexpr utf8proc_int32_t kStrayBytePage = 0xEF00;

const utf8proc_uint8_t* units_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

// Calls visit(its bytes, code point) for each character. A stray byte has the code point -1.
template <typename Visit>
void for_each_character(std::string_view text, Visit visit) {
  while (!text.empty()) {
    utf8proc_int32_t code = -1;
    const utf8proc_ssize_t size = utf8proc_iterate(units_of(text), std::ssize(text), &code);
    const std::string_view bytes = text.substr(0, std::max<utf8proc_ssize_t>(size, 1));
    visit(bytes, size > 0 ? code : -1);
    text.remove_prefix(bytes.size());
  }
}

std::string normalised(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(units_of(text), std::ssize(text), &result,
                   // NOLINTNEXTLINE(clang-analyzer-optin.core.EnumCastOutOfRange): they are flags.
                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  return size < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(result), size);
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  bool is_valid = true;
  if (is_ascii(bytes)) return is_valid;
  for_each_character(bytes, [&](std::string_view, int code) { is_valid = is_valid && code >= 0; });
  return is_valid;
}

std::string composed(std::string_view text) {
  return is_ascii(text) ? std::string(text) : normalised(text, 0);
}

std::string folded(std::string_view text) {
  return is_ascii(text) ? lower_case(text)
                        : normalised(text, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE);
}

std::string escape_stray_bytes(std::string_view bytes) {
  std::string text;
  for_each_character(bytes, [&](std::string_view own, int code) {
    if (code >= 0) {
      text += own;
      return;
    }
    std::array<utf8proc_uint8_t, 4> units{};
    const utf8proc_ssize_t size =
        utf8proc_encode_char(kStrayBytePage + static_cast<unsigned char>(own[0]), units.data());
    text.append(units.begin(), units.begin() + size);
  });
  return text;
}

std::string restore_stray_bytes(std::string_view text) {
  std::string bytes;
  for_each_character(text, [&](std::string_view own, int code) {
    if (const int byte = code - kStrayBytePage; byte >= 0x80 && byte <= 0xFF) {
      bytes += static_cast<char>(byte);
    } else {
      bytes += own;
    }
  });
  return bytes;
}

}  // namespace neuristor
