#include "neuristor/fixed/fixed_simulator.h"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "neuristor/network/classify.h"

namespace neuristor {

FixedSimulator::FixedSimulator(const Program& program)
    : program_(program), tables_(program.formats, program.neuron), ranges_(program.layers.size()) {
  for (int index = 0; index < std::ssize(program.layers); ++index) {
    const Readout& readout = program.layers[index].readout;
    layers_.push_back(
        {.rows = WordRow(readout.inputs()),
         .dac_codes = {},
         .reader = TileReader(program, index),
         .inputs = WordRow(readout.outputs()),
         .neurons = FixedLayer(program.formats, program.neuron, tables_, readout.outputs())});
  }
}

void FixedSimulator::start(std::span<const Word> input_codes) {
  input_codes_.assign(input_codes.begin(), input_codes.end());
  for (Layer& layer : layers_) {
    layer.neurons.reset();
    layer.reader.restart_noise();
  }
  steps_done_ = 0;
}

bool FixedSimulator::step() {
  if (steps_done_ == program_.steps) return false;
  Layer& first = layers_[0];
  if (steps_done_ % program_.inject_every_steps == 0) {
    if (steps_done_ == 0 || program_.has_frames)
      latch_frame(steps_done_ / program_.inject_every_steps);
    first.reader.read(first.dac_codes, first.inputs, ranges_[0]);
  } else {
    first.inputs.fill(0);
  }
  first.neurons.step_through_synapse(first.inputs, ranges_[0]);
  for (int index = 1; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    scale_row(v(index - 1), program_.layers[index - 1].dac_scale, layer.rows);
    latch_rows(index);
    layer.reader.read(layer.dac_codes, layer.inputs, ranges_[index]);
    layer.neurons.step_directly(layer.inputs, ranges_[index]);
  }
  ++steps_done_;
  return true;
}

void FixedSimulator::latch_frame(int frame) {
  const std::span<double> rows = layers_[0].rows.words();
  std::ranges::transform(std::span(input_codes_).subspan(frame * rows.size(), rows.size()),
                         rows.begin(), [](Word code) { return static_cast<double>(code); });
  latch_rows(0);
}

void FixedSimulator::latch_rows(int index) {
  Layer& layer = layers_[index];
  saturate_row(layer.rows, program_.dac_bits, ranges_[index][Signal::kDac]);
  gather_above<double>(layer.rows.words(), 0, layer.dac_codes);
}

Decision FixedSimulator::decide(std::span<const Word> input_codes) {
  const WordRow& outputs = layers_.back().neurons.v();
  std::vector<Word> scores(outputs.size());
  for (start(input_codes); step();) {
    for (int output = 0; output < outputs.size(); ++output) {
      scores[output] += static_cast<Word>(outputs.data()[output]);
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
  for (const Decision& decision : decisions) {
    classes.push_back(static_cast<int>(decision.class_index));
  }
  return classes;
}

}  // namespace neuristor
