#include "model/backend/fixed/fixed_simulator.h"

#include <algorithm>
#include <span>

#include "model/backend/fixed/threshold_neurons.h"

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
    : program_(program), factory_(program, program.formats), ranges_(program.layers.size() + 1) {
  for (int index = 0; index < std::ssize(program.layers); ++index) {
    const ProgramLayer& layer = program.layers[index];
    const LayerShape& shape = layer.shape;
    layers_.push_back(
        {.rows = WordRow(index == 0 ? shape.inputs() : program.layers[index - 1].shape.neurons()),
         .activity = {.membrane = {}, .rows = std::vector<SparseVector>(1), .rows_are_codes = true},
         .noise = program.noise_of(index),
         .readings = WordRow(shape.columns * layer.readout.blocks()),
         .sums = WordRow(shape.columns),
         .inputs = WordRow(shape.neurons()),
         .neurons = factory_.make(index, shape.neurons(), layer.neurons.leaky)});
  }
  if (!program.has_input_traces()) return;
  input_traces_ = trace_rows(program.formats, program, layers_[0].rows.size());
  classifier_.emplace(program.rule->tables.back());
}

Eigen::MatrixXd FixedSimulator::run(const Dataset& samples, int first, int /*count*/,
                                    const Observer& observer) {
  observer_ = observer.on_read ? &observer : nullptr;
  std::vector<float> outputs;
  start(program_.encode(samples, first));
  const bool is_watched = observer.on_read || observer.on_step || observer.on_output;
  for (int done = 0; (is_watched || !is_settled_) && step(); ++done) {
    for (int layer = 0; observer.on_step && layer < std::ssize(layers_); ++layer) {
      observer.show(layer, done, [&](int neuron) {
        return program_.layers[layer].neurons.decode(neuron, state(layer, neuron));
      });
    }
    if (!observer.on_output) continue;
    outputs.clear();
    for (const double word : layers_.back().neurons->u().words())
      outputs.push_back(program_.layers.back().neurons.output(word));
    observer.on_output(first, done, outputs);
  }
  observer_ = nullptr;
  return Eigen::VectorX<Word>::Map(scores_.data(), std::ssize(scores_)).cast<double>();
}

void FixedSimulator::start(std::vector<Word> input_codes) {
  input_codes_ = std::move(input_codes);
  for (int index = 0; Layer& layer : layers_) {
    (*layer.neurons).reset();
    layer.noise = program_.noise_of(index++);
  }
  if (input_traces_) input_traces_->reset();
  scores_.assign(
      classifier_ ? program_.rule->registers.last_class + 1 : layers_.back().inputs.size(), 0);
  steps_done_ = 0;
  is_settled_ = false;
}

bool FixedSimulator::step() {
  if (steps_done_ == program_.steps) return false;
  for (int index = 0; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    if (index > 0) {
      scale_row(layers_[index - 1].neurons->output(), program_.layers[index - 1].dac_scale,
                layer.rows);
      latch_rows(index);
      read(index);
    } else if (const auto [frame, phase] = std::div(steps_done_, program_.inject_every_steps);
               phase == 0) {
      if (frame == 0 || program_.has_frames) latch_frame(frame);
      read(0);
    } else {
      layer.inputs.fill(0);
    }
    layer.neurons->step(layer.inputs, ranges_[index], ranges_[index + 1]);
  }
  if (!is_settled_) {
    add_scores();
    check_lead();
  }
  ++steps_done_;
  return true;
}

Decision FixedSimulator::decide(std::vector<Word> input_codes) {
  start(std::move(input_codes));
  while (!is_settled_ && step()) {
  }
  return decision();
}

const LayerActivity& FixedSimulator::activity(int layer) {
  const std::span<const double> u = layers_[layer].neurons->u().words();
  layers_[layer].activity.membrane.assign(u.begin(), u.end());
  return layers_[layer].activity;
}

void FixedSimulator::latch_frame(int frame) {
  WordRow& rows = layers_[0].rows;
  const Word* codes = &input_codes_[std::size_t{1} * frame * rows.size()];
  const Word weight = program_.threshold.input_weight;
  const int dac_bits = program_.dac_bits;
  const int trace_bits = program_.formats.current_bits();
  for (double& row : rows.words()) {
    const Word code = *codes++;
    row = static_cast<double>(input_traces_ && code != 0
                                  ? saturate(saturate(code, dac_bits) * weight, trace_bits)
                                  : code);
  }
  if (input_traces_) {
    input_traces_->step(rows, ranges_[0]);
    scale_row(input_traces_->current, program_.threshold.input_dac_scale, rows);
  }
  latch_rows(0);
}

void FixedSimulator::latch_rows(int index) {
  Layer& layer = layers_[index];
  const LayerShape& shape = program_.layers[index].shape;
  SparseVector& codes = shape.is_dense() ? layer.activity.rows[0] : dac_codes_;
  saturate_row(layer.rows, program_.dac_bits, ranges_[index][Signal::kDac]);
  if (index > 0 && program_.layers[index - 1].shape.pool > 1) {
    pool_codes(program_.layers[index - 1].shape, layer.rows.words(), codes);
  } else {
    gather_above(layer.rows.words(), 0, codes);
  }
  if (!shape.is_dense()) shape.spread(codes, layer.activity.rows);
}

void FixedSimulator::read(int index) {
  Layer& layer = layers_[index];
  const LayerShape& shape = program_.layers[index].shape;
  if (shape.is_dense()) {
    read_position(index, layer.activity.rows[0], layer.inputs);
    return;
  }
  for (int position = 0, positions = shape.positions(); position < positions; ++position) {
    read_position(index, layer.activity.rows[position], layer.sums);
    for (int column = 0; column < shape.columns; ++column) {
      layer.inputs.data()[(column * positions) + position] = layer.sums.data()[column];
    }
  }
}

// The sums are scaled, but not yet clamped.
void FixedSimulator::read_position(int index, const SparseVector& dac_codes, WordRow& sums) {
  const ProgramLayer& tiles = program_.layers[index];
  Layer& layer = layers_[index];
  if (observer_ != nullptr) observer_->on_read(index, dac_codes);
  tiles.readout.read(dac_codes, layer.noise, layer.readings.words());
  saturate_row(layer.readings, program_.adc_bits, ranges_[index][Signal::kAdc]);
  const auto by_block =
      Eigen::MatrixXd::Map(layer.readings.data(), sums.size(), tiles.readout.blocks());
  auto total = Eigen::VectorXd::Map(sums.data(), sums.size());
  total = by_block.col(0);
  for (int block = 1; block < by_block.cols(); ++block) total += by_block.col(block);
  scale_row(sums, tiles.input_scale, sums);
}

void FixedSimulator::check_lead() {
  const Word mask = program_.early_mask();
  if (program_.early_margin == 0 || (steps_done_ & mask) != mask) return;
  const Word bar = std::ranges::max(scores_) - program_.early_margin;
  is_settled_ = std::ranges::count_if(scores_, [bar](Word score) { return score > bar; }) == 1;
}

void FixedSimulator::add_scores() {
  const WordRow& u = layers_.back().neurons->u();
  if (!classifier_) {
    for (int index = 0; Word& score : scores_) score += u[index++];
  } else if (steps_done_ >= program_.rule->registers.first_vote_step) {
    classifier_->see(u.words());
    std::ranges::transform(scores_, classifier_->votes(), scores_.begin(), std::plus());
  }
}

}  // namespace neuristor
