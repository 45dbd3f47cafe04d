#include "model/golden/golden_scans.h"

#include <algorithm>
#include <bit>
#include <limits>

namespace neuristor {

TilePorts GoldenScans::advance(Cycle cycle, Word read_layer, TilePorts tiles) {
  const bool takes_scan = ((now_.scanning_layers >> read_layer) & 1) == 0;
  if (!now_.waiting.empty() && now_.queued.size() < spec::kTapQueueDepth) fetch(cycle);
  if (offers_rows(cycle) && tiles.row_ready != 0) {
    if (now_.queued.front().ends_position) now_.read_layer = now_.queued.front().layer;
    now_.queued.pop_front();
  } else if (tiles.read_ready != 0) {
    now_.read_layer.reset();
  }
  tiles.row_ready = 1;
  tiles.read_ready = flag(takes_scan);
  return tiles;
}

void GoldenScans::fetch(Cycle cycle) {
  if (--now_.waiting.front().runs > 0) return;
  RowGroup& group = now_.queued.emplace_back(now_.waiting.front());
  now_.waiting.pop_front();
  group.due = cycle + fetch_to_rows_;
  if (--now_.scan_groups.front() > 0) return;
  now_.scan_groups.pop_front();
  now_.scanning_layers &= ~(std::uint64_t{1} << group.layer);
}

void GoldenScans::take(std::span<const RowGroup> groups) {
  now_.waiting.insert(now_.waiting.end(), groups.begin(), groups.end());
  now_.scan_groups.push_back(groups.size());
  now_.scanning_layers |= std::uint64_t{1} << groups.front().layer;
}

void GoldenScans::show(Cycle cycle, CorePorts& ports) const {
  ports.read_valid = flag(now_.read_layer.has_value());
  ports.read_layer = now_.read_layer.value_or(0);
  ports.row_valid = flag(offers_rows(cycle));
  if (ports.row_valid == 0) return;
  const RowGroup& group = now_.queued.front();
  ports.row_layer = group.layer;
  ports.row_group = group.index;
  ports.row_lanes = power_of_2(group.lanes) - 1;
  ports.row_codes = group.codes;
}

Word UnpooledCodes::pooled(Word column, Word y, Word x) const {
  Word sum = 0;
  Word highest = std::numeric_limits<Word>::min();
  for (Word line = y * pool; line < (y + 1) * pool; ++line) {
    for (Word place = x * pool; place < (x + 1) * pool; ++place) {
      const Word code = codes[(((line * width) + place) * columns) + column];
      sum += code;
      highest = std::max(highest, code);
    }
  }
  return takes_max ? highest
                   : round_shift(sum, std::countr_zero(static_cast<unsigned>(pool * pool)));
}

}  // namespace neuristor
