#include <algorithm>
#include <vector>

#include "model/backend/spiking/fanout.h"
#include "model/base/random.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

constexpr int kFanoutSources = 5;
constexpr int kFanoutNeurons = 200;

// Source 0 reaches every neuron, the next ones ever fewer, and the last none.
std::vector<Synapse> ragged_synapses(Random& random, int longest_delay_steps) {
  std::vector<Synapse> synapses;
  for (int pre = 0; pre + 1 < kFanoutSources; ++pre) {
    for (int post = 0; post < kFanoutNeurons; ++post) {
      if (random.uniform() < 0.03 * pre * pre * pre) continue;
      synapses.push_back({pre, post, random.integer(0, longest_delay_steps)});
    }
  }
  std::ranges::sort(synapses, {}, [](const Synapse& synapse) {
    return std::pair(synapse.pre, synapse.delay_steps);
  });
  return synapses;
}

// The oracle asks each synapse whether its source spiked one delay ago.
TEST(Fanout, each_spike_reaches_each_synapse_after_its_own_delay) {
  for (const int longest_delay_steps : {0, 1, 2, 16, 80, 300}) {
    Random random(longest_delay_steps, StreamId::kDelays);
    const std::vector<Synapse> synapses = ragged_synapses(random, longest_delay_steps);
    const Fanout fanout(synapses, kFanoutNeurons);
    SpikesInFlight flying(fanout);
    std::vector<std::vector<int>> sent;
    for (int step = 0; step < longest_delay_steps + 20; ++step) {
      std::vector<std::pair<int, int>> arrived;
      const auto take = [&] {
        const auto [indices, posts] = flying.take_arrivals();
        for (std::size_t i = 0; i < posts.size(); ++i) arrived.emplace_back(indices[i], posts[i]);
      };
      flying.begin_step();
      sent.push_back(random.permutation(kFanoutSources));
      sent.back().resize(random.integer(0, 3));
      for (const int neuron : sent.back()) {
        if (neuron % 2 == 0) take();
        flying.send(neuron);
      }
      take();
      EXPECT_EQ(flying.arrivals().posts.size(), arrived.size());

      std::vector<std::pair<int, int>> expected;
      for (int index = 0; const Synapse& synapse : synapses) {
        const int sent_step = step - synapse.delay_steps;
        if (sent_step >= 0 && std::ranges::count(sent[sent_step], synapse.pre) > 0) {
          expected.emplace_back(index, synapse.post);
        }
        ++index;
      }
      std::ranges::sort(arrived);
      ASSERT_EQ(arrived, expected) << "in step " << step << " of " << longest_delay_steps;
    }
  }
}

}  // namespace
}  // namespace neuristor
