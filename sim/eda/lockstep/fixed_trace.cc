#include "sim/eda/lockstep/fixed_trace.h"

#include <utility>

#include "model/golden/configuration.h"

namespace neuristor {

FixedTrace::FixedTrace(const CoreProgram& program, InputCodes input_codes, int first_sample)
    : steps_(program.steps),
      input_codes_(std::move(input_codes)),
      first_sample_(first_sample),
      simulator_(program) {
  for (int index = 0; const ProgramLayer& layer : program.layers) {
    layers_.push_back({address_of(program, index++, 0), layer.shape.neurons()});
  }
}

void FixedTrace::run_step() {
  if (steps_done_ % steps_ == 0)
    simulator_.start(input_codes_(first_sample_ + (steps_done_ / steps_)));
  simulator_.step();
  if (++steps_done_ % steps_ == 0) decisions_.push_back(simulator_.decision());
  for (int index = 0; Layer& layer : layers_) {
    std::vector<FixedState>& states = layer.steps.emplace_back();
    states.reserve(layer.neurons);
    for (int neuron = 0; neuron < layer.neurons; ++neuron) {
      states.push_back(simulator_.state(index, neuron));
    }
    ++index;
  }
}

std::optional<Mismatch> FixedTrace::check(const TracedState& rtl) {
  Word index = std::ssize(layers_) - 1;
  while (rtl.address < layers_[index].first_address) --index;
  Layer& layer = layers_[index];
  if (layer.steps.empty()) run_step();
  const Word neuron = rtl.address - layer.first_address;
  const FixedState expected = layer.steps.front().at(neuron);
  const int step = layer.checked_steps;
  if (++layer.checked_neurons == layer.neurons) {
    layer.steps.pop_front();
    layer.checked_neurons = 0;
    ++layer.checked_steps;
  }
  if (expected.a == rtl.a && expected.current == rtl.current && expected.x == rtl.x &&
      expected.v == rtl.v) {
    return std::nullopt;
  }
  std::vector<Difference> values{{"trace_a_o", expected.a, rtl.a},
                                 {"trace_current_o", expected.current, rtl.current},
                                 {"trace_x1_o", expected.x[0], rtl.x[0]},
                                 {"trace_x2_o", expected.x[1], rtl.x[1]},
                                 {"trace_v_o", expected.v, rtl.v}};
  std::erase_if(values, [](const Difference& value) { return value.expected == value.rtl; });
  return Mismatch{.sample = first_sample_ + (step / steps_),
                  .layer = index,
                  .neuron = neuron,
                  .step = step % steps_,
                  .reference = "fixed level",
                  .differences = std::move(values)};
}

}  // namespace neuristor
