#include "neuristor/fixed/fixed_simulator.h"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "neuristor/network/classify.h"

namespace neuristor {

FixedSimulator::FixedSimulator(const Program& program)
    : program_(program), neuron_(program.formats, program.neuron), ranges_(program.layers.size()) {
  for (const ProgramLayer& layer : program.layers) {
    const std::size_t neurons = layer.readout.outputs();
    layers_.push_back({.dac_codes = std::vector<float>(layer.readout.inputs()),
                       .adc_steps = std::vector<Word>(neurons * layer.readout.blocks()),
                       .inputs = std::vector<Word>(neurons),
                       .states = std::vector<FixedState>(neurons)});
  }
}

void FixedSimulator::start(std::span<const Word> input_codes) {
  for (int row = 0; row < std::ssize(input_codes); ++row) latch_row(0, row, input_codes[row]);
  for (Layer& layer : layers_) std::ranges::fill(layer.states, program_.neuron.rest);
  steps_done_ = 0;
}

bool FixedSimulator::step() {
  if (steps_done_ == program_.steps) return false;
  if (steps_done_ % program_.inject_every_steps == 0) {
    read_tiles(0);
  } else {
    std::ranges::fill(layers_[0].inputs, 0);
  }
  update_neurons(0);
  for (int layer = 1; layer < std::ssize(layers_); ++layer) {
    const Scale to_code = program_.layers[layer - 1].dac_scale;
    int row = 0;
    for (const FixedState& state : layers_[layer - 1].states) {
      latch_row(layer, row++, to_code.apply(state.v));
    }
    read_tiles(layer);
    update_neurons(layer);
  }
  ++steps_done_;
  return true;
}

void FixedSimulator::latch_row(int layer, int row, Word code) {
  const Word kept = saturate(code, program_.dac_bits);
  ranges_[layer](Signal::kDac, code, kept);
  layers_[layer].dac_codes[row] = static_cast<float>(kept);
}

void FixedSimulator::read_tiles(int index) {
  const ProgramLayer& source = program_.layers[index];
  Layer& layer = layers_[index];
  source.readout.read(layer.dac_codes, layer.adc_steps);
  const int blocks = source.readout.blocks();
  auto reading = layer.adc_steps.begin();
  for (Word& input : layer.inputs) {
    Word sum = 0;
    for (int block = 0; block < blocks; ++block, ++reading) {
      const Word code = saturate(*reading, program_.adc_bits);
      ranges_[index](Signal::kAdc, *reading, code);
      sum += code;
    }
    input = source.input_scale.apply(sum);
  }
}

void FixedSimulator::update_neurons(int index) {
  Layer& layer = layers_[index];
  SignalRanges& ranges = ranges_[index];
  auto input = layer.inputs.begin();
  for (FixedState& state : layer.states) state = neuron_.step(state, *input++, index > 0, ranges);
}

Decision FixedSimulator::decide(std::span<const Word> input_codes) {
  const std::vector<FixedState>& outputs = layers_.back().states;
  std::vector<Word> scores(outputs.size());
  for (start(input_codes); step();) {
    for (std::size_t output = 0; output < outputs.size(); ++output) {
      scores[output] += outputs[output].v;
    }
  }
  const auto best = std::ranges::max_element(scores);
  return {.class_index = best - scores.begin(), .score = *best};
}

FixedResult classify(const Program& program, const ImageSet& images, int threads,
                     const Progress& progress) {
  FixedResult result{.decisions = std::vector<Decision>(images.size()), .signals = {}};
  std::vector<std::optional<FixedSimulator>> simulators(threads);
  for_each_group(images, threads, progress, [&](const ImageGroup& group, int worker) {
    std::optional<FixedSimulator>& simulator = simulators[worker];
    if (!simulator) simulator.emplace(program);
    int image = group.first;
    for (const std::vector<float>& inputs : group.inputs) {
      result.decisions[image++] = simulator->decide(program.encode(inputs));
    }
  });
  std::vector<SignalRanges> ranges(program.layers.size());
  for (const std::optional<FixedSimulator>& simulator : simulators) {
    for (std::size_t layer = 0; simulator && layer < ranges.size(); ++layer) {
      ranges[layer].merge(simulator->ranges()[layer]);
    }
  }
  result.signals = report_signals(program, ranges);
  return result;
}

std::vector<int> classes_of(std::span<const Decision> decisions) {
  std::vector<int> classes;
  for (const Decision& decision : decisions)
    classes.push_back(static_cast<int>(decision.class_index));
  return classes;
}

}  // namespace neuristor
