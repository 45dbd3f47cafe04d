// Text as people save and type it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

// The file as UTF-8 with "\n" line ends. Reads UTF-8 and UTF-16, with or without a byte-order mark.
// Anything else is taken as Windows-1252, with a warning.
[[nodiscard]] std::string read_text_file(const std::filesystem::path& path,
                                         std::size_t limit_bytes);

// The same, for a file that has been read already. `name` is for messages.
[[nodiscard]] std::string decode_text(std::string bytes, std::string_view name);

[[nodiscard]] std::string lower_case(std::string_view text);

[[nodiscard]] std::string_view trim(std::string_view text);

void replace_all(std::string& text, std::string_view from, std::string_view to);

// They point into the text.
[[nodiscard]] std::vector<std::string_view> lines_of(std::string_view text);

// The runs of letters in a name, in lower case: "SampleID_2b" has sample, id and b.
[[nodiscard]] std::vector<std::string> words_in(std::string_view name);
[[nodiscard]] bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

// For messages: "1 row" or "2 rows", and "a, b, c, d, e and 9 more".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
[[nodiscard]] std::string short_list(std::span<const std::string> names);

// The candidate that takes the fewest edits to reach from `typed`, ignoring letter case.
[[nodiscard]] std::string nearest(std::string_view typed, std::span<const std::string> candidates);

// One word that a POSIX shell reads back as `text`.
[[nodiscard]] std::string shell_quote(std::string_view text);

}  // namespace neuristor
