#include "model/backend/fixed/fixed_simulator.h"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "model/backend/fixed/mif_layer.h"
#include "model/backend/fixed/leaky_layer.h"
#include "model/backend/lanes/classify.h"

namespace neuristor {
namespace {

// The codes that are not 0. An average is rounded to the nearest, with ties up.
void pool_codes(const LayerShape& shape, std::span<const double> codes, SparseVector& pooled) {
  const std::vector<int> offsets = shape.pool_offsets();
  const double share = 1 / static_cast<double>(offsets.size());
  pooled.clear();
  shape.for_each_pool([&](int output, int corner) {
    double sum = 0;
    double highest = codes[corner];
    for (const int offset : offsets) {
      sum += codes[corner + offset];
      highest = std::max(highest, codes[corner + offset]);
    }
    const double code = shape.pooling == Pooling::kMax ? highest : std::floor((sum * share) + 0.5);
    if (code != 0) pooled.push_back({output, static_cast<float>(code)});
  });
}

}  // namespace

FixedSimulator::FixedSimulator(const CoreProgram& program)
    : program_(program), ranges_(program.layers.size()) {
  for (int index = 0; index < std::ssize(program.layers); ++index) {
    const LayerShape& shape = program.layers[index].shape;
    layers_.push_back(
        {.rows = WordRow(index == 0 ? shape.inputs() : program.layers[index - 1].shape.neurons()),
         .dac_codes = {},
         .reader = TileReader(program, index),
         .sums = WordRow(shape.columns),
         .inputs = WordRow(shape.neurons()),
         .neurons = make_neurons(program.layers[index])});
  }
}

std::unique_ptr<FixedNeurons> FixedSimulator::make_neurons(const ProgramLayer& layer) {
  if (!layer.leaky.empty()) return std::make_unique<LeakyLayer>(program_.formats, layer.leaky);
  if (!tables_) tables_.emplace(program_.formats, program_.neuron);
  return std::make_unique<FixedMifLayer>(program_.formats, program_.neuron, *tables_,
                                      layer.shape.neurons());
}

void FixedSimulator::start(std::span<const Word> input_codes) {
  input_codes_.assign(input_codes.begin(), input_codes.end());
  for (Layer& layer : layers_) {
    layer.neurons->reset();
    layer.reader.restart_noise();
  }
  scores_.assign(layers_.back().inputs.size(), 0);
  steps_done_ = 0;
}

bool FixedSimulator::step() {
  if (steps_done_ == program_.steps) return false;
  Layer& first = layers_[0];
  if (steps_done_ % program_.inject_every_steps == 0) {
    if (steps_done_ == 0 || program_.has_frames)
      latch_frame(steps_done_ / program_.inject_every_steps);
    read(0);
  } else {
    first.inputs.fill(0);
  }
  first.neurons->step_through_synapse(first.inputs, ranges_[0]);
  for (int index = 1; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    scale_row(v(index - 1), program_.layers[index - 1].dac_scale, layer.rows);
    latch_rows(index);
    read(index);
    layer.neurons->step_directly(layer.inputs, ranges_[index]);
  }
  const double* output = layers_.back().neurons->v().data();
  for (Word& score : scores_) score += static_cast<Word>(*output++);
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
  if (index > 0 && program_.layers[index - 1].shape.pool > 1) {
    pool_codes(program_.layers[index - 1].shape, layer.rows.words(), layer.dac_codes);
  } else {
    gather_above(layer.rows.words(), 0, layer.dac_codes);
  }
}

void FixedSimulator::read(int index) {
  Layer& layer = layers_[index];
  const LayerShape& shape = program_.layers[index].shape;
  if (shape.is_dense()) {
    layer.reader.read(layer.dac_codes, layer.inputs, ranges_[index]);
    return;
  }
  shape.spread(layer.dac_codes, rows_by_position_);
  const int positions = shape.positions();
  for (int position = 0; position < positions; ++position) {
    layer.reader.read(rows_by_position_[position], layer.sums, ranges_[index]);
    for (int column = 0; column < shape.columns; ++column) {
      layer.inputs.data()[(column * positions) + position] = layer.sums.data()[column];
    }
  }
}

Decision FixedSimulator::decision() const {
  const auto best = std::ranges::max_element(scores_);
  return {.class_index = best - scores_.begin(), .score = *best};
}

Decision FixedSimulator::decide(std::span<const Word> input_codes) {
  start(input_codes);
  while (step()) {
  }
  return decision();
}

FixedResult classify(const CoreProgram& program, const Dataset& images, int threads,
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
