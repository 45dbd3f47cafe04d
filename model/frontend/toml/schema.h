// The keys of an experiment: where each is kept, what it may be, and what depends on it.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "model/frontend/toml/experiment.h"

namespace neuristor {

inline constexpr int kMostLayerSize = 65'536;

// The first step of the flow whose result changes with a key.
enum class Stage : std::uint8_t {
  kTraining,  // It has no meaning once the weights exist.
  kMapping,   // Stored tiles are good only for the value that they were programmed with.
  kEvaluation,
};

// One of a list of names, kept as an enum or the like.
struct Choice {
  std::vector<std::string> names;
  std::function<int()> get;
  std::function<void(int)> set;
};

struct Key {
  std::string name;  // "section.key"
  Stage stage;
  std::variant<int*, std::int64_t*, double*, std::string*, bool*, std::vector<int>*,
               std::vector<double>*, std::vector<std::string>*, Choice>
      target;
  double lowest = 0;  // Of a number, or of each number in a list.
  double highest = 0;
  bool may_be_empty = false;  // Of a list.
  bool is_path = false;       // It is kept absolute, since a run may be used from any folder.
};

// The keys point into `experiment`.
[[nodiscard]] std::vector<Key> keys_of(Experiment& experiment);

}  // namespace neuristor
