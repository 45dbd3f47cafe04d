// A sort that keeps equal items in their order.
#pragma once

#include <algorithm>
#include <iterator>
#include <list>
#include <ranges>

namespace neuristor {

// By rising keys. In libstdc++ 12, std::stable_sort calls a function that Clang warns of.
template <std::ranges::range Range, typename Key>
void sort_by(Range& items, Key key) {
  std::list<std::ranges::range_value_t<Range>> sorted(std::make_move_iterator(items.begin()),
                                                      std::make_move_iterator(items.end()));
  sorted.sort([&](const auto& left, const auto& right) { return key(left) < key(right); });
  std::ranges::move(sorted, items.begin());
}

}  // namespace neuristor
