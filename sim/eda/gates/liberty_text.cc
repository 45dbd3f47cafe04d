#include "sim/eda/gates/liberty_text.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <utility>

#include "model/base/error.h"

namespace neuristor {
namespace {

constexpr int kMostNesting = 32;

class GroupReader {
 public:
  GroupReader(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

  // NOLINTNEXTLINE(misc-no-recursion): the depth is limited.
  void read_statement(LibertyGroup& parent, int depth) {
    if (depth > kMostNesting) throw Error("{}: groups are nested too deeply", place());
    LibertyGroup group;
    group.kind = word();
    group.place = place();
    if (take(':')) {
      parent.attributes[group.kind] = {word()};
      // The rest of an expression, such as "0.3 * VDD", is of no use here.
      rest_.remove_prefix(std::min(rest_.find_first_of(";\n}"), rest_.size()));
    } else {
      if (!take('(')) throw Error("{}: expected : or ( after {:.40}", place(), group.kind);
      for (; !take(')'); take(',')) group.names.push_back(word());
      if (take('{')) {
        while (!take('}')) read_statement(group, depth + 1);
        parent.groups.push_back(std::move(group));
      } else {
        parent.attributes[group.kind] = std::move(group.names);
      }
    }
    take(';');
  }

 private:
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

  std::string word() {
    const bool is_quoted = take('"');
    const std::string_view text = advance(rest_.find_first_of(is_quoted ? "\"" : " \t\n(){}:;,"));
    if (rest_.empty()) throw Error("{}: the file ends inside a group", place());
    if (!is_quoted && text.empty()) throw Error("{}: unexpected {}", place(), rest_[0]);
    if (is_quoted) advance(1);
    return std::string(text);
  }

  static constexpr std::string_view kSpace = " \t\n\\";
  std::string_view rest_;
  const std::string& file_;
  std::ptrdiff_t line_ = 1;
};

// From the loosest: + or |; a space, * or &; ^; and ! before or ' after.
// NOLINTBEGIN(misc-no-recursion): the depth is limited.
class FunctionReader {
 public:
  FunctionReader(std::string_view function, const TruthTables& variables, std::string_view place)
      : function_(function), rest_(function), variables_(variables), place_(place) {}

  TruthTable whole() {
    const TruthTable table = sum();
    if (!rest_.empty()) fail();
    return table;
  }

 private:
  [[noreturn]] void fail() const {
    throw Error("{}: cannot read the function \"{:.80}\"", place_, function_);
  }

  bool take(std::string_view signs) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (rest_.empty() || signs.find(rest_[0]) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  TruthTable sum() {
    TruthTable table = product();
    while (take("+|")) table |= product();
    return table;
  }

  TruthTable product() {
    TruthTable table = parity();
    while (take("*&") || (!rest_.empty() && rest_.find_first_of("+|)") != 0)) table &= parity();
    return table;
  }

  TruthTable parity() {
    TruthTable table = factor();
    while (take("^")) table ^= factor();
    return table;
  }

  TruthTable factor() {
    if (++depth_ > kMostNesting) fail();
    TruthTable table = 0;
    if (take("!")) {
      table = ~factor();
    } else if (take("(")) {
      table = sum();
      if (!take(")")) fail();
    } else {
      table = variable();
    }
    --depth_;
    return take("'") ? ~table : table;
  }

  TruthTable variable() {
    const std::string_view name = rest_.substr(0, rest_.find_first_of(" +|*&^!'()"));
    rest_.remove_prefix(name.size());
    if (name == "0" || name == "1") return name == "1" ? ~TruthTable{0} : 0;
    const auto found = variables_.find(name);
    if (found == variables_.end()) fail();
    return found->second;
  }

  std::string_view function_;
  std::string_view rest_;
  const TruthTables& variables_;
  std::string_view place_;
  int depth_ = 0;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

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

LibertyGroup parse_liberty(std::string_view text, const std::string& file) {
  LibertyGroup root;
  GroupReader(text, file).read_statement(root, 0);
  if (root.all("library").empty()) throw Error("{}:1: expected a Liberty library group", file);
  return std::move(root.groups.front());
}

TruthTable variable_table(int index) {
  TruthTable table = 0;
  for (int row = 0; row < 1 << kMostVariables; ++row) {
    table |= static_cast<TruthTable>((row >> index) & 1) << row;
  }
  return table;
}

TruthTable evaluate_function(std::string_view function, const TruthTables& variables,
                             std::string_view place) {
  return FunctionReader(function, variables, place).whole();
}

}  // namespace neuristor
