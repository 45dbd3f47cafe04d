// Finds what is doubtful about recordings, and warns once of each kind however many have it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "model/events/recording.h"

namespace neuristor {

// Notes negative times, and a clock that starts again. `marked` has the events, by index, before
// which the file says that it did. A long step back in time is taken for a restart too, unless
// there are more than `most_restarts`, which shows that the events are in some other order.
void check_clock(Recording& recording, const std::set<std::size_t>& marked = {},
                 std::size_t most_restarts = kMostEvents);

// Notes the records that a reader left out, counted by what they are.
void note_dropped(Recording& recording, const std::map<std::string_view, std::int64_t>& records);

class CaveatTally {
 public:
  void add(const Recording& recording);
  // `place` names all that was added.
  void warn_of(std::string_view place) const;

 private:
  struct Total {
    std::string name;  // The first in the alphabet, so that the order of reading does not matter.
    std::string text;
    int recordings = 0;
    std::int64_t count = 0;
  };

  std::map<Caveat::Kind, Total> totals_;
  int channels_seen_ = 0;
};

}  // namespace neuristor
