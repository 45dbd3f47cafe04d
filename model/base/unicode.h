// Names and labels, which can look the same and yet be typed in several ways.
#pragma once

#include <string>
#include <string_view>

namespace neuristor {

[[nodiscard]] bool is_utf8(std::string_view bytes);

// With each accent joined to its letter (NFC). Bytes that are not UTF-8 come back as they are.
[[nodiscard]] std::string composed(std::string_view text);

// Without letter case, full-width forms and invisible marks (NFKC_Casefold), for comparing.
[[nodiscard]] std::string folded(std::string_view text);

// A file's name need not be UTF-8, but TOML must be. So each stray byte is stored as one of the
// private code points from U+EF80 to U+EFFF.
[[nodiscard]] std::string escape_stray_bytes(std::string_view bytes);
[[nodiscard]] std::string restore_stray_bytes(std::string_view text);

}  // namespace neuristor
