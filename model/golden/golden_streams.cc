#include "model/golden/golden_streams.h"

namespace neuristor {

GoldenFrame::GoldenFrame(const CoreVariant& variant, Cycle first_cycle)
    : bits_(variant.dac_bits),
      rows_(power_of_2(variant.row_bits)),
      cleared_(first_cycle + (std::ssize(rows_) / variant.lanes())) {}

bool GoldenFrame::add(const HostPorts& event, Word last_input, Cycle cycle) {
  constexpr int kEventToRows = 3;
  is_busy_ = true;
  if (event.event_last != 0) complete_ = cycle + kEventToRows;
  if (event.event_row > last_input) return false;
  const Word wanted = rows_[event.event_row] + event.event_value;
  rows_[event.event_row] = saturate(wanted, bits_);
  if (rows_[event.event_row] != wanted) clip_ = cycle + 1;
  return true;
}

void GoldenFrame::end() {
  complete_.reset();
  is_busy_ = false;
}

void GoldenSpikes::end_group(Cycle traced, bool ends_step) {
  if (ends_step) {
    items_.push_back({traced, Item::kTick});
  } else if (items_.empty() || items_.back().ends_group) {
    items_.push_back({traced, Item::kSilence});
  }
  items_.back().ends_group = true;
  ++groups_;
}

bool GoldenSpikes::advance(Cycle cycle, bool ready) {
  if (!is_due(cycle) || (!ready && items_.front().kind != Item::kSilence)) return false;
  const Item item = items_.front();
  items_.pop_front();
  if (item.ends_group) --groups_;
  return item.kind == Item::kSpike;
}

void GoldenSpikes::show(Cycle cycle, CorePorts& ports) const {
  ports.spike_valid = flag(is_due(cycle) && items_.front().kind != Item::kSilence);
  if (ports.spike_valid == 0) return;
  ports.spike_neuron = items_.front().neuron;
  ports.spike_tick = flag(items_.front().kind == Item::kTick);
}

}  // namespace neuristor
