#include "model/cost/technology.h"

#include <algorithm>

namespace neuristor {

bool Technology::are_measured(std::initializer_list<std::string_view> keys) const {
  return std::ranges::all_of(keys, [&](std::string_view key) {
    const auto found = std::ranges::find(sources, key, &SourcedConstant::key);
    return found != sources.end() && found->basis == "measured";
  });
}

}  // namespace neuristor
