#include "model/backend/spiking/fanout.h"

namespace neuristor {

Fanout::Fanout(std::span<const Synapse> synapses, int plastic, int neurons) : bundles_(neurons) {
  for (int index = 0; const Synapse& synapse : synapses) {
    std::vector<DelayedBundle>& own = bundles_[synapse.pre];
    const bool is_plain = index < plastic && synapse.gain == 1;
    const auto can_join = [&](const DelayedBundle& last) {
      return last.bundle.first + last.bundle.size == index && last.bundle.size < kBundleSize &&
             last.bundle.is_plain == is_plain && last.delay_steps == synapse.delay_steps;
    };
    if (own.empty() || !can_join(own.back()))
      own.push_back({{index, 0, is_plain}, synapse.delay_steps});
    ++own.back().bundle.size;
    posts_.push_back(synapse.post);
    ++index;
  }
  posts_.resize(posts_.size() + kBundleSize);
}

}  // namespace neuristor
