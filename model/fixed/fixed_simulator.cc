#include "neuristor/fixed/fixed_simulator.h"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "neuristor/network/classify.h"

namespace neuristor {

FixedSimulator::FixedSimulator(const Program& program)
    : program_(program), tables_(program.formats, program.neuron), ranges_(program.layers.size()) {
  for (const ProgramLayer& layer : program.layers) {
    const Readout& readout = layer.readout;
    const int readings = readout.outputs() * readout.blocks();
    layers_.push_back(
        {.rows = WordRow(readout.inputs()),
         .dac_codes = std::vector<float>(readout.inputs()),
         .adc_steps = std::vector<Word>(readings),
         .readings = WordRow(readings),
         .inputs = WordRow(readout.outputs()),
         .neurons = FixedLayer(program.formats, program.neuron, tables_, readout.outputs())});
  }
}

void FixedSimulator::start(std::span<const Word> input_codes) {
  std::ranges::transform(input_codes, layers_[0].rows.data(),
                         [](Word code) { return static_cast<double>(code); });
  latch_rows(0);
  noise_ = program_.noise_for(layers_[0].dac_codes);
  for (Layer& layer : layers_) layer.neurons.reset();
  steps_done_ = 0;
}

bool FixedSimulator::step() {
  if (steps_done_ == program_.steps) return false;
  if (steps_done_ % program_.inject_every_steps == 0) {
    read_tiles(0);
  } else {
    layers_[0].inputs.fill(0);
  }
  layers_[0].neurons.step_through_synapse(layers_[0].inputs, ranges_[0]);
  for (int index = 1; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    scale_row(layers_[index - 1].neurons.v(), program_.layers[index - 1].dac_scale, layer.rows);
    latch_rows(index);
    read_tiles(index);
    layer.neurons.step_directly(layer.inputs, ranges_[index]);
  }
  ++steps_done_;
  return true;
}

void FixedSimulator::latch_rows(int index) {
  Layer& layer = layers_[index];
  saturate_row(layer.rows, program_.dac_bits, ranges_[index][Signal::kDac]);
  Eigen::VectorXf::Map(layer.dac_codes.data(), layer.rows.size()) =
      Eigen::VectorXd::Map(layer.rows.data(), layer.rows.size()).cast<float>();
}

void FixedSimulator::read_tiles(int index) {
  const ProgramLayer& source = program_.layers[index];
  Layer& layer = layers_[index];
  source.readout.read(layer.dac_codes, noise_[index], layer.adc_steps);
  std::ranges::transform(layer.adc_steps, layer.readings.data(),
                         [](Word steps) { return static_cast<double>(steps); });
  saturate_row(layer.readings, program_.adc_bits, ranges_[index][Signal::kAdc]);
  const int neurons = layer.inputs.size();
  Eigen::RowVectorXd::Map(layer.inputs.data(), neurons) =
      Eigen::MatrixXd::Map(layer.readings.data(), source.readout.blocks(), neurons).colwise().sum();
  scale_row(layer.inputs, source.input_scale, layer.inputs);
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
