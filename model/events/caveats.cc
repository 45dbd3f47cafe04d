#include "model/events/caveats.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "model/base/warning.h"

namespace neuristor {

void check_clock(Recording& recording, const std::set<std::size_t>& marked,
                 std::size_t most_restarts) {
  constexpr std::int64_t kJitter_us = 1000;  // Cameras do deliver events a little out of order.
  const std::vector<Event>& events = recording.events;
  std::size_t restarts = 0;
  std::size_t first = 0;
  for (std::size_t index = 1; index < events.size(); ++index) {
    if (events[index].t_us >= events[index - 1].t_us - kJitter_us && !marked.contains(index)) {
      continue;
    }
    if (restarts++ == 0) first = index;
  }
  if (restarts > 0 && restarts <= most_restarts) {
    recording.caveats[Caveat::Kind::kRestart] = {
        fmt::format("its clock is reset or steps back {} time{}, first after {} of its {} events, "
                    "from {} to {} us, so {} stretches share one time axis; if they are separate "
                    "recordings, save each by itself",
                    restarts, restarts == 1 ? "" : "s", first, events.size(),
                    events[first - 1].t_us, events[first].t_us, restarts + 1),
        static_cast<std::int64_t>(restarts)};
  }
  const std::int64_t negative =
      std::ranges::count_if(events, [](const Event& event) { return event.t_us < 0; });
  if (negative == 0) return;
  recording.caveats[Caveat::Kind::kNegative] = {
      fmt::format("{} of its {} events have negative times, from {} us, as a 32-bit clock gives "
                  "after 35.8 minutes; bins count from the first event, but a label file must use "
                  "these times",
                  negative, events.size(), recording.first_us()),
      negative};
}

void note_dropped(Recording& recording, const std::map<std::string_view, std::int64_t>& records) {
  std::int64_t total = 0;
  std::vector<std::string> parts;
  for (const auto& [kind, count] : records) {
    total += count;
    if (count > 0) parts.push_back(fmt::format("{}: {}", kind, count));
  }
  if (total == 0) return;
  recording.caveats[Caveat::Kind::kDropped] = {
      fmt::format("{} record{} dropped ({}); only the {} valid polarity events are read", total,
                  total == 1 ? " is" : "s are", fmt::join(parts, ", "), recording.events.size()),
      total};
}

void CaveatTally::add(const Recording& recording) {
  channels_seen_ = std::max(channels_seen_, recording.channels_seen);
  for (const auto& [kind, caveat] : recording.caveats) {
    Total& total = totals_[kind];
    total.count += caveat.count;
    if (total.recordings++ > 0 && total.name <= recording.name) continue;
    total.name = recording.name;
    total.text = caveat.text;
  }
}

void CaveatTally::warn_of(std::string_view place) const {
  for (const auto& [kind, total] : totals_) {
    std::string others;
    if (total.recordings > 1) {
      others = fmt::format(". {} recordings are like this", total.recordings);
      if (total.count > 0) others += fmt::format(", with {} in all", total.count);
    }
    warn("{}: {}{}", total.name, total.text, others);
  }
  const bool is_like_heidelberg =
      2 * channels_seen_ > kHeidelbergChannels && channels_seen_ <= kHeidelbergChannels;
  if (channels_seen_ == 0 || is_like_heidelberg) return;
  warn(
      "{}: is taken to have {} channels, of which the highest in use is {}; set events.sensor to "
      "their number",
      place, usual_sensor({channels_seen_, 1}, true).width, channels_seen_ - 1);
}

}  // namespace neuristor
