// Text as people save and type it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

// The file as UTF-8 with "\n" line ends. Reads UTF-8 and UTF-16, with or without a byte-order mark.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path,
                                         std::size_t limit_bytes);

// The same, for a file that has been read already. `name` is for messages.
[[nodiscard]] std::string decode_text(std::string bytes, std::string_view name);

[[nodiscard]] std::string lower_case(std::string_view text);

[[nodiscard]] std::string_view trim(std::string_view text);

void replace_all(std::string& text, std::string_view from, std::string_view to);

// They point into the text.
[[nodiscard]] std::vector<std::string_view> lines_of(std::string_view text);

// The candidate that takes the fewest edits to reach from `typed`, ignoring letter case.
[[nodiscard]] std::string nearest(std::string_view typed, std::span<const std::string> candidates);

// One word that a POSIX shell reads back as `text`.
[[nodiscard]] std::string shell_quote(std::string_view text);

}  // namespace neuristor
