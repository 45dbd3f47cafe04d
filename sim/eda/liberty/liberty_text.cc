#include "sim/eda/liberty/liberty_text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/byte_source.h"

namespace neuristor {
namespace {

constexpr int kMostNesting = 32;

class GroupReader {
 public:
  GroupReader(std::string_view text, const fs::path& file, std::size_t& bytes_left)
      : rest_(text), uncopied_(text), file_(file.string()), bytes_left_(bytes_left) {}

  // With each included file in the place of its statement.
  [[nodiscard]] std::string whole_text() const { return copied_ + std::string(uncopied_); }

  // NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
  void read_statement(LibertyGroup& parent, int depth) {
    if (depth > kMostNesting) throw Error("{}: groups are nested too deeply", place());
    LibertyGroup group;
    skip_space();
    const std::size_t left = rest_.size();
    group.kind = word();
    group.place = place();
    if (take(':')) {
      parent.attributes[group.kind] = {word()};
      // The rest of an expression, such as "0.3 * VDD", is of no use here.
      rest_.remove_prefix(std::min(rest_.find_first_of(";\n}"), rest_.size()));
    } else {
      if (!take('(')) throw Error("{}: expected : or ( after {:.40}", place(), group.kind);
      for (; !take(')'); take(',')) group.names.push_back(word(" \t\n(){};,"));
      if (take('{')) {
        while (!take('}')) read_statement(group, depth + 1);
        parent.groups.push_back(std::move(group));
      } else if (group.kind == "include_file") {
        take(';');
        include(group, left, parent, depth);
      } else {
        // Some, such as voltage_map, may come several times.
        std::ranges::move(group.names, std::back_inserter(parent.attributes[group.kind]));
      }
    }
    take(';');
  }

 private:
  // The statement began where the text had so much `left`.
  // NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
  void include(const LibertyGroup& statement, std::size_t left, LibertyGroup& parent, int depth) {
    constexpr std::size_t kLeastCharge = 1 << 16;  // So that files cannot include without end.
    const fs::path file = fs::path(file_).parent_path() / statement.name();
    if (!fs::is_regular_file(file))
      throw Error("{}: includes {}, which is no file", statement.place, file.string());
    const std::string text = read_liberty_text(file) + "\n";
    if (text.size() + kLeastCharge > bytes_left_)
      throw Error("{}: includes more than {} MiB", statement.place, kLibertyLimitBytes >> 20);
    bytes_left_ -= text.size() + kLeastCharge;
    GroupReader reader(text, file, bytes_left_);
    for (reader.skip_space(); !reader.rest_.empty(); reader.skip_space())
      reader.read_statement(parent, depth + 1);
    copied_ += std::string(uncopied_.substr(0, uncopied_.size() - left)) + reader.whole_text();
    uncopied_ = rest_;
  }

  [[nodiscard]] std::string place() const { return fmt::format("{}:{}", file_, line_); }

  std::string_view advance(std::size_t count) {
    const std::string_view passed = rest_.substr(0, count);
    line_ += std::ranges::count(passed, '\n');
    rest_.remove_prefix(passed.size());
    return passed;
  }

  void skip_space() {
    for (advance(rest_.find_first_not_of(kSpace));
         rest_.starts_with("/*") || rest_.starts_with("//");
         advance(rest_.find_first_not_of(kSpace))) {
      const std::string_view end = rest_[1] == '*' ? "*/" : "\n";
      advance(rest_.find(end, 2));
      advance(end.size());
    }
  }

  bool take(char sign) {
    skip_space();
    return rest_.starts_with(sign) && !advance(1).empty();
  }

  // In brackets, a colon belongs to the word, as in pin(A[7:0]).
  std::string word(const char* ends = " \t\n(){}:;,") {
    const bool is_quoted = take('"');
    const std::string_view text = advance(rest_.find_first_of(is_quoted ? "\"" : ends));
    if (rest_.empty()) throw Error("{}: the file ends inside a group", place());
    if (!is_quoted && text.empty()) throw Error("{}: unexpected {}", place(), rest_[0]);
    if (is_quoted) advance(1);
    return std::string(text);
  }

  static constexpr std::string_view kSpace = " \t\n\\";
  std::string_view rest_;
  std::string_view uncopied_;
  std::string copied_;
  std::string file_;
  std::size_t& bytes_left_;
  std::ptrdiff_t line_ = 1;
};

}  // namespace

const LibertyGroup* LibertyGroup::find(std::string_view wanted, std::string_view name) const {
  const auto found = std::ranges::find_if(groups, [&](const LibertyGroup& group) {
    return group.kind == wanted && std::ranges::count(group.names, name) > 0;
  });
  return found == groups.end() ? nullptr : &*found;
}

std::string LibertyGroup::text(std::string_view attribute) const {
  const auto found = attributes.find(attribute);
  return found == attributes.end() || found->second.empty() ? "" : found->second.front();
}

std::vector<double> LibertyGroup::numbers(std::string_view attribute) const {
  const auto found = attributes.find(attribute);
  std::vector<double> all;
  if (found == attributes.end()) return all;
  for (std::string_view rest : found->second) {
    for (std::size_t start = 0; (start = rest.find_first_not_of(" ,+\t\n\\")) < rest.size();) {
      double& value = all.emplace_back();
      const auto [end, fault] = std::from_chars(&rest[start], rest.data() + rest.size(), value);
      if (fault != std::errc() || !std::isfinite(value)) {
        throw Error("{}: {} holds \"{:.20}\", expected a number", place, attribute,
                    rest.substr(start));
      }
      rest.remove_prefix(end - rest.data());
    }
  }
  return all;
}

double LibertyGroup::number(std::string_view attribute, double otherwise) const {
  const std::vector<double> all = numbers(attribute);
  return all.empty() ? otherwise : all.front();
}

LibertyFile parse_liberty(std::string_view text, const fs::path& file) {
  LibertyGroup root;
  std::size_t bytes_left = kLibertyLimitBytes;
  GroupReader reader(text, file, bytes_left);
  reader.read_statement(root, 0);
  if (root.all("library").empty())
    throw Error("{}:1: expected a Liberty library group", file.string());
  return {std::move(root.groups.front()), reader.whole_text()};
}

std::string read_liberty_text(const fs::path& file) {
  return decode_text(read_unzipped(file, kLibertyLimitBytes), file.string());
}

}  // namespace neuristor
