#include "sim/eda/lockstep/fixed_trace.h"

#include <algorithm>
#include <span>

namespace neuristor {

std::unique_ptr<Mismatch> FixedTrace::watch(const HostPorts& host, const TilePorts& tiles,
                                            const CorePorts& core) {
  if (host.rst_n == 0 || core.abort != 0 || (host.class_ready & core.class_valid) != 0) {
    end_sample();
    return nullptr;
  }
  if ((tiles.column_valid & core.column_ready) != 0) {
    if (layers_.empty()) start_sample();
    codes_.push_back(tiles.column_codes);
  }
  if (core.trace_lanes == 0) return nullptr;

  if (shown_.empty()) {
    shown_layer_ =
        &*std::ranges::find(layers_, core.trace_group << variant_.lane_bits,
                            [](const Layer& layer) { return layer.registers.first_address; });
  }
  for (int lane = 0; (core.trace_lanes >> lane) != 0; ++lane)
    shown_.push_back(traced_state(core, lane));
  if (std::ssize(shown_) < shown_layer_->inputs.size()) return nullptr;
  std::unique_ptr<Mismatch> mismatch = check(*shown_layer_);
  shown_.clear();
  return mismatch;
}

// The registers are read only here, at the first codes: a soft reset may clear them in a cycle that
// still shows a state.
void FixedTrace::start_sample() {
  // The tables of MIF neurons take long to make.
  if (!factory_ || variant_.neuron_kind != NeuronKind::kMif || registers_.neuron != tabulated_) {
    tabulated_ = registers_.neuron;
    factory_.emplace(CoreNeurons{variant_.neuron_kind, variant_.custom_model, registers_.neuron,
                                 registers_.threshold},
                     variant_.formats);
  }
  read_steps_ = registers_.always_reads != 0 ? 1 : registers_.last_phase + 1;
  auto left = left_states_.begin();
  for (int index = 0; index <= registers_.last_layer; ++index) {
    Layer& layer = layers_.emplace_back(make_layer(index));
    layer.neurons = factory_->make(index, layer.inputs.size(), layer.constants);
    for (int neuron = 0; continues_ && neuron < layer.inputs.size(); ++neuron)
      layer.neurons->restore(neuron, *left++);
  }
}

void FixedTrace::end_sample() {
  left_states_.clear();
  for (const Layer& layer : layers_) {
    for (int neuron = 0; neuron < layer.inputs.size(); ++neuron)
      left_states_.push_back(layer.neurons->state(neuron));
  }
  layers_.clear();
  shown_.clear();
  codes_.clear();
}

// Its neurons are in the core's order, without the lanes that are empty.
FixedTrace::Layer FixedTrace::make_layer(int index) const {
  const LayerRegisters& own = registers_.layers[index];
  const Word columns =
      1 + (variant_.has_router() ? registers_.populations[index + 1].last_column : own.last_neuron);
  std::vector<LeakyConstants> constants;
  int neurons = 0;
  for (Word place = 0; place <= own.last_neuron; ++place) {
    if (place % variant_.padded(columns) >= columns) continue;
    ++neurons;
    if (variant_.has_constants()) constants.push_back(leaky_[own.first_address + place]);
  }
  return {own, static_cast<int>(columns), std::move(constants), WordRow(neurons)};
}

// The codes come group by group, and within a group block by block.
void FixedTrace::sum_codes(Layer& layer) {
  const std::span<double> sums = layer.inputs.words();
  for (int first = 0, lanes = 0; first < std::ssize(sums); first += lanes) {
    lanes = std::min(variant_.lanes(), layer.columns - (first % layer.columns));
    for (Word block = 0; block <= layer.registers.last_block; ++block, codes_.pop_front()) {
      for (int lane = 0; lane < lanes; ++lane) sums[first + lane] += codes_.front()[lane];
    }
  }
  scale_row(layer.inputs, layer.registers.input_scale, layer.inputs);
}

std::unique_ptr<Mismatch> FixedTrace::check(Layer& layer) {
  const Word index = &layer - layers_.data();
  const Word step = layer.step++;
  layer.inputs.fill(0);
  if (index > 0 || step % read_steps_ == 0) sum_codes(layer);
  layer.neurons->step(layer.inputs, ranges_, ranges_);

  for (int neuron = 0; neuron < std::ssize(shown_); ++neuron) {
    FixedState expected = layer.neurons->state(neuron);
    expected.rise = expected.custom = 0;
    const FixedState& shown = shown_[neuron];
    if (expected == shown) continue;
    std::vector<Difference> values{{"trace_a_o", expected.a, shown.a},
                                   {"trace_current_o", expected.current, shown.current},
                                   {"trace_x1_o", expected.x[0], shown.x[0]},
                                   {"trace_x2_o", expected.x[1], shown.x[1]},
                                   {"trace_v_o", expected.v, shown.v},
                                   {"trace_u_o", expected.u, shown.u}};
    std::erase_if(values, [](const Difference& value) { return value.expected == value.rtl; });
    return std::make_unique<Mismatch>(Mismatch{.layer = index,
                                               .neuron = neuron,
                                               .step = step,
                                               .reference = "fixed level",
                                               .differences = std::move(values)});
  }
  return nullptr;
}

}  // namespace neuristor
