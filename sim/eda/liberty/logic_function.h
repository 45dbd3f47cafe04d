// Liberty's Boolean expressions, such as "!(A B + C)".
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

// Bit n of a truth table is the function's value when its variables are the bits of n.
using TruthTable = std::uint64_t;
using TruthTables = std::map<std::string, TruthTable, std::less<>>;
inline constexpr int kMostVariables = 6;

[[nodiscard]] TruthTable variable_table(int index);
// The function with one variable held at a value.
[[nodiscard]] TruthTable cofactor(TruthTable table, int index, bool value);
// Where a change of that variable changes the function.
[[nodiscard]] inline TruthTable sensitivity(TruthTable table, int index) {
  return cofactor(table, index, false) ^ cofactor(table, index, true);
}

// Throws an Error, which starts with `place`, if it is malformed or names anything but the
// variables.
[[nodiscard]] TruthTable evaluate_function(std::string_view function, const TruthTables& variables,
                                           std::string_view place);

// Each name in an expression, once.
[[nodiscard]] std::vector<std::string> names_in(std::string_view function);

// A function of a cell's pins, kept as products that exclude one another.
class Condition {
 public:
  // Of the first pins.
  explicit Condition(TruthTable table = ~TruthTable{0});
  // A name that is none of the pins, such as an inner state, is true half of the time.
  Condition(std::string_view function, std::span<const std::string> pins, std::string_view place);
  [[nodiscard]] static Condition half_of_the_time();

  // How often it holds, if each pin is high for its part of the time, whatever the others are.
  [[nodiscard]] double probability(std::span<const double> duties) const;

 private:
  struct Literal {
    std::size_t pin = 0;
    bool is_high = false;
  };
  using Product = std::vector<Literal>;

  void add(TruthTable table, std::span<const std::size_t> pins, int variable, Product product);

  std::vector<Product> products_;
};

}  // namespace neuristor
