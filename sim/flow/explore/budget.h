// What a design may cost and must achieve, and which designs are best under that.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "model/store/json.h"

namespace neuristor {

// A point has `validation_accuracy`, `validation_samples` and the cost keys.
class Budget {
 public:
  // Such as "energy_uJ=0.2,accuracy=0.88". Throws an Error for anything else.
  explicit Budget(std::string_view text);

  [[nodiscard]] bool is_empty() const { return !accuracy_ && limits_.empty(); }
  // 0 if it asks for none.
  [[nodiscard]] double accuracy() const { return accuracy_.value_or(0); }
  [[nodiscard]] Json to_json() const;
  // The first cost that is over its limit, or nothing.
  [[nodiscard]] std::string excess_in(const Json& cost) const;
  [[nodiscard]] bool is_met_by(const Json& point) const;

  // Whether its accuracy is less than one standard error above the budget's. The best of many tries
  // is lucky by about so much.
  [[nodiscard]] bool is_narrow(const Json& point) const { return shortfall(point) > 0; }
  // Lower is better: less energy if an accuracy is asked for, and otherwise more accuracy.
  [[nodiscard]] double objective(const Json& point) const;
  // The same, with a price for each miss, so that a search can start outside the budget.
  [[nodiscard]] double score(const Json& point) const;

 private:
  [[nodiscard]] double shortfall(const Json& point) const;

  std::optional<double> accuracy_;
  std::map<std::string, double> limits_;
};

// As good in accuracy, energy, area and latency, and better in one.
[[nodiscard]] bool beats(const Json& point, const Json& other);

}  // namespace neuristor
