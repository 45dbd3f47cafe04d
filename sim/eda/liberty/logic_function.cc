#include "sim/eda/liberty/logic_function.h"

#include <algorithm>
#include <array>

#include "model/base/error.h"

namespace neuristor {
namespace {

constexpr int kMostBrackets = 32;
constexpr std::string_view kBlanks = " \t\n\\";
constexpr std::string_view kSigns = " \t\n\\+|*&^!'()";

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
    rest_.remove_prefix(std::min(rest_.find_first_not_of(kBlanks), rest_.size()));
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
    if (++depth_ > kMostBrackets) fail();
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
    const std::string_view name = rest_.substr(0, rest_.find_first_of(kSigns));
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

TruthTable cofactor(TruthTable table, int index, bool value) {
  const int distance = 1 << index;
  const TruthTable low = (value ? table >> distance : table) & ~variable_table(index);
  return low | (low << distance);
}

std::vector<std::string> names_in(std::string_view function) {
  std::vector<std::string> names;
  for (std::size_t start = 0; (start = function.find_first_not_of(kSigns)) < function.size();) {
    function.remove_prefix(start);
    const std::string name(function.substr(0, function.find_first_of(kSigns)));
    function.remove_prefix(name.size());
    if (name != "0" && name != "1" && std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

Condition::Condition(TruthTable table) {
  add(table, std::array<std::size_t, kMostVariables>{0, 1, 2, 3, 4, 5}, 0, {});
}

// A truth table holds the first variables, for each value of the others.
Condition::Condition(std::string_view function, std::span<const std::string> pins,
                     std::string_view place) {
  constexpr int kMostNames = 14;
  const std::vector<std::string> names = names_in(function);
  const auto count = static_cast<int>(names.size());
  if (count > kMostNames) throw Error("{}: a condition has more than {} pins", place, kMostNames);
  std::vector<std::size_t> indices(count);
  std::ranges::transform(names, indices.begin(), [&](const std::string& name) {
    return std::ranges::find(pins, name) - pins.begin();
  });
  for (int others = 0; others < 1 << std::max(0, count - kMostVariables); ++others) {
    TruthTables variables;
    Product product;
    for (int index = 0; index < count; ++index) {
      if (index < kMostVariables) {
        variables[names[index]] = variable_table(index);
        continue;
      }
      product.push_back({indices[index], ((others >> (index - kMostVariables)) & 1) != 0});
      variables[names[index]] = product.back().is_high ? ~TruthTable{0} : 0;
    }
    add(evaluate_function(function, variables, place), indices, 0, product);
  }
}

Condition Condition::half_of_the_time() { return {"unknown", {}, ""}; }

// NOLINTNEXTLINE(misc-no-recursion): once for each variable.
void Condition::add(TruthTable table, std::span<const std::size_t> pins, int variable,
                    Product product) {
  if (table == ~TruthTable{0}) products_.push_back(product);
  if (table == ~TruthTable{0} || table == 0) return;
  while (sensitivity(table, variable) == 0) ++variable;
  product.push_back({pins[variable]});
  for (const bool value : {false, true}) {
    product.back().is_high = value;
    add(cofactor(table, variable, value), pins, variable + 1, product);
  }
}

double Condition::probability(std::span<const double> duties) const {
  double sum = 0;
  for (const Product& product : products_) {
    double chance = 1;
    for (const auto [pin, is_high] : product) {
      const double duty = pin < duties.size() ? duties[pin] : 0.5;
      chance *= is_high ? duty : 1 - duty;
    }
    sum += chance;
  }
  return sum;
}

}  // namespace neuristor
