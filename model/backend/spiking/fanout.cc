#include "model/backend/spiking/fanout.h"

#include <hwy/cache_control.h>

#include <Eigen/Core>
#include <utility>

namespace neuristor {

Fanout::Fanout(std::span<const Synapse> synapses, int neurons) : rows_{0} {
  int index = 0;
  for (int neuron = 0; neuron < neurons; ++neuron) {
    for (; index < std::ssize(synapses) && synapses[index].pre == neuron; ++index) {
      const Synapse& synapse = synapses[index];
      starts_.resize(rows_.back() + synapse.delay_steps + 1, index);
      posts_.push_back(synapse.post);
      gains_.push_back(synapse.gain);
      has_unit_gains_ = has_unit_gains_ && synapse.gain == 1;
    }
    starts_.push_back(index);
    rows_.push_back(starts_.size());
  }
  posts_.resize(posts_.size() + kPadding);
}

// A neuron spikes at most once in a step, so a step reaches no synapse twice.
SpikesInFlight::SpikesInFlight(const Fanout& fanout)
    : fanout_(fanout), synapses_(fanout.posts().size()), posts_(synapses_.size()) {}

void SpikesInFlight::send(int neuron) {
  const std::span<const int> starts = fanout_.starts(neuron);
  if (starts.size() > 1) spikes_.push_back({&starts.front(), &starts.back()});
}

// A loop over the few synapses of one delay would be mispredicted nearly every time. So they are
// copied in whole vectors, each over the padding of the last.
Arrivals SpikesInFlight::take_arrivals() {
  constexpr int kCopied = 8;
  using Padded = Eigen::Array<int, kCopied, 1>;
  const Padded offsets = Padded::LinSpaced(0, kCopied - 1);
  const int* all_posts = fanout_.posts().data();
  int* synapses = synapses_.data();
  int* posts = posts_.data();
  std::size_t count = arrival_count_;
  const std::span unseen = std::span(spikes_).subspan(visited_);
  Flight* kept = unseen.data();
  for (const Flight& spike : unseen) {
    const int* next = spike.next;
    const int* last = spike.last;
    const int first = next[0];
    const int size = next[1] - first;
    const auto copy = [&](int from) {
      Padded::Map(synapses + count + from) = offsets + (first + from);
      Padded::Map(posts + count + from) = Padded::Map(all_posts + first + from);
    };
    copy(0);
    // What the spike will reach in a few steps.
    hwy::Prefetch(all_posts + first + Fanout::kPadding);
    for (int from = kCopied; from < size; from += kCopied) copy(from);
    count += size;
    if (++next != last) *kept++ = {next, last};
  }
  visited_ += kept - unseen.data();
  spikes_.resize(visited_);
  return arrivals_from(std::exchange(arrival_count_, count));
}

Arrivals SpikesInFlight::arrivals_from(std::size_t first) const {
  return {std::span(synapses_).subspan(first, arrival_count_ - first),
          std::span(posts_).subspan(first, arrival_count_ - first)};
}

}  // namespace neuristor
