#include "model/learning/gradient/neuron_pass.h"

#include <algorithm>
#include <cmath>

#include "model/base/error.h"
#include "model/base/parallel.h"

namespace neuristor {
namespace {

// Neurons that run through all the steps together, with their state in cache.
constexpr std::size_t kBlockNeurons = 512;

}  // namespace

NeuronPass::NeuronPass(NetworkConfig circuit, std::size_t steps, std::size_t neurons, int threads)
    : circuit_(std::move(circuit)),
      steps_(steps),
      neurons_(neurons),
      threads_(threads),
      tapes_((neurons + kBlockNeurons - 1) / kBlockNeurons) {}

int NeuronPass::units_in(std::size_t block) const {
  return parts_of(static_cast<int>(std::min(kBlockNeurons, neurons_ - (block * kBlockNeurons))),
                  kLanes);
}

template <typename Step>
void NeuronPass::sweep(std::span<const float> input, std::span<float> output, bool goes_back,
                       Step step) const {
  parallel_for(static_cast<int>(tapes_.size()), threads_, [&](std::size_t block, int /*worker*/) {
    const std::size_t first = block * kBlockNeurons;
    const std::size_t count = std::min(kBlockNeurons, neurons_ - first);
    const std::unique_ptr<Neurons> neurons =
        circuit_.make_neurons(circuit_.layer_count() - 1, units_in(block));
    neurons->restart();
    LaneArray from(units_in(block));
    LaneArray to(units_in(block));
    for (std::size_t turn = 0; turn < steps_; ++turn) {
      const std::size_t now = goes_back ? steps_ - 1 - turn : turn;
      std::copy_n(&input[(now * neurons_) + first], count, from.row().begin());
      step(*neurons, block, static_cast<int>(now), from.row(), to.row());
      std::copy_n(to.row().begin(), count, &output[(now * neurons_) + first]);
    }
  });
}

void NeuronPass::forward(std::span<const float> current_uA, std::span<float> output_mV,
                         bool keeps_tape) {
  sweep(current_uA, output_mV, false,
        [&](Neurons& neurons, std::size_t block, int step, std::span<float> from,
            std::span<float> to) {
          if (!keeps_tape) {
            neurons.step({from}, to);
            return;
          }
          if (step == 0) {
            tapes_[block] =
                LaneArray(units_in(block), static_cast<int>(steps_) * neurons.tape_rows_per_step());
          }
          neurons.step_with_tape({from}, to, tapes_[block], step);
        });
  if (!std::ranges::all_of(output_mV, [](float mV) { return std::isfinite(mV); })) {
    throw Error("the voltages overflowed; a current is too large, or is not a number");
  }
}

void NeuronPass::backward(std::span<const float> by_output, std::span<float> by_current) const {
  if (!by_output.empty() && tapes_.front().units() == 0)
    throw Error("the forward pass kept no tape");
  sweep(by_output, by_current, true,
        [&](Neurons& neurons, std::size_t block, int step, std::span<float> from,
            std::span<float> to) { neurons.step_back(tapes_[block], step, 1, from, to); });
}

}  // namespace neuristor
