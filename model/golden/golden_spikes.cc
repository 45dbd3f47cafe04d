#include "model/golden/golden_spikes.h"

namespace neuristor {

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
