#include "model/base/text.h"

#include <iconv.h>

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <memory>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/unicode.h"
#include "model/base/warning.h"

namespace neuristor {
namespace {

// Without a mark, UTF-16 shows in the zero byte of its first (ASCII) character.
const char* utf16_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

// Empty unless all of it is valid, and `valid_bytes` then says how much is.
std::optional<std::string> to_utf8(std::string& bytes, const char* encoding,
                                   std::size_t& valid_bytes) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* source = bytes.data();
  char* target = text.data();
  std::size_t source_left = bytes.size();
  std::size_t target_left = text.size();
  iconv(converter.get(), &source, &source_left, &target, &target_left);
  valid_bytes = bytes.size() - source_left;
  if (source_left != 0) return std::nullopt;
  text.resize(text.size() - target_left);
  return text;
}

std::string as_utf8(std::string bytes, std::string_view name) {
  std::size_t valid_bytes = 0;
  if (const char* encoding = utf16_encoding(bytes)) {
    if (auto text = to_utf8(bytes, encoding, valid_bytes)) return std::move(*text);
    throw Error("{}: byte {}: not valid {} text", name, valid_bytes, encoding);
  }
  if (is_utf8(bytes)) return bytes;
  warn("{}: is not UTF-8, so it was read as Western European text (Windows-1252); save it as UTF-8",
       name);
  if (auto text = to_utf8(bytes, "WINDOWS-1252", valid_bytes)) return std::move(*text);
  return to_utf8(bytes, "LATIN1", valid_bytes).value();  // It has every byte.
}

std::string unify_line_ends(std::string_view text) {
  std::string unified;
  unified.reserve(text.size());
  char previous = 0;
  for (const char letter : text) {
    if (letter != '\n' || previous != '\r') unified += letter == '\r' ? '\n' : letter;
    previous = letter;
  }
  return unified;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t substitution = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({substitution, row[i] + 1, row[i - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string read_text_file(const fs::path& path, std::size_t limit_bytes) {
  return decode_text(read_file(path, limit_bytes), path.string());
}

std::string decode_text(std::string bytes, std::string_view name) {
  std::string text = as_utf8(std::move(bytes), name);
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  while (text.starts_with(kByteOrderMark)) text.erase(0, kByteOrderMark.size());
  return unify_line_ends(text);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return lower;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\n";
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words;
  unsigned char previous = ' ';
  for (const unsigned char letter : name) {
    const auto is_letter = [](unsigned char byte) { return std::isalpha(byte) != 0 || byte > 127; };
    if (is_letter(letter)) {
      const bool is_hump = std::isupper(letter) != 0 && std::islower(previous) != 0;
      if (!is_letter(previous) || is_hump) words.emplace_back();
      words.back() += static_cast<char>(std::tolower(letter));
    }
    previous = letter;
  }
  return words;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string short_list(std::span<const std::string> names) {
  constexpr std::size_t kMostShown = 6;
  if (names.size() <= kMostShown) return fmt::format("{:.60}", fmt::join(names, ", "));
  return fmt::format("{:.60} and {} more", fmt::join(names.first(kMostShown - 1), ", "),
                     names.size() - kMostShown + 1);
}

std::string nearest(std::string_view typed, std::span<const std::string> candidates) {
  constexpr std::size_t kLongestName = 200;
  const std::string lower = lower_case(typed.substr(0, kLongestName));
  const auto distance = [&](const std::string& name) {
    return edit_distance(lower, lower_case(name));
  };
  return candidates.empty() ? "" : *std::ranges::min_element(candidates, {}, distance);
}

std::string shell_quote(std::string_view text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("%+,-./:=@_").find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string quoted = "'";
  for (const char letter : text) quoted += letter == '\'' ? "'\\''" : std::string(1, letter);
  return quoted + "'";
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos;
       done = at + from.size()) {
    result.append(text, done, at - done).append(to);
  }
  text = result.append(text, done);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    lines.push_back(text.substr(start, end - start));
  }
  return lines;
}

}  // namespace neuristor
