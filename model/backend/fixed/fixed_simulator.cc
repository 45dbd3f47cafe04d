#include "model/backend/fixed/fixed_simulator.h"

#include <algorithm>
#include <span>

#include "model/backend/fixed/threshold_neurons.h"

namespace neuristor {

FixedSimulator::FixedSimulator(const CoreProgram& program)
    : program_(program),
      factory_(program, program.formats),
      frame_(program.inputs),
      recent_(program.wiring()),
      ranges_(program.layers.size() + 1) {
  for (int index = 0; index < std::ssize(program.layers); ++index) {
    const ProgramLayer& layer = program.layers[index];
    const int neurons = layer.wiring.neurons.size();
    layers_.push_back({.codes = WordRow(neurons),
                       .activity = {.membrane = {}, .rows = {}, .rows_are_codes = true},
                       .noise = program.noise_of(index),
                       .readings = WordRow(layer.wiring.columns() * layer.readout.blocks()),
                       .sums = WordRow(layer.wiring.columns()),
                       .inputs = WordRow(neurons),
                       .neurons = factory_.make(index, neurons, layer.neurons.leaky)});
  }
  if (!program.has_input_traces()) return;
  input_traces_ = trace_rows(program.formats, program, program.inputs);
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
  steps_ = program_.steps_for(input_codes_);
  recent_.clear();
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
  if (steps_done_ == steps_) return false;
  const bool injects = steps_done_ % program_.inject_every_steps == 0;
  if (recent_.is_needed(0)) recent_.at(0, steps_done_).clear();
  if (injects) inject();
  for (int index = 0; index < std::ssize(layers_); ++index) {
    Layer& layer = layers_[index];
    if (index > 0 || injects || program_.layers[0].wiring.has_neurons_as_source()) {
      read(index);
    } else {
      layer.inputs.fill(0);
    }
    layer.neurons->step(layer.inputs, ranges_[index], ranges_[index + 1]);
    if (recent_.is_needed(index + 1)) send_outputs(index);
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

std::vector<Decision> FixedSimulator::decide_all(std::vector<Word> input_codes) {
  if (!program_.streams) return {decide(std::move(input_codes))};
  std::vector<Decision> decisions;
  for (start(std::move(input_codes)); step(); std::ranges::fill(scores_, 0))
    decisions.push_back(decision());
  return decisions;
}

const LayerActivity& FixedSimulator::activity(int layer) {
  const std::span<const double> u = layers_[layer].neurons->u().words();
  layers_[layer].activity.membrane.assign(u.begin(), u.end());
  return layers_[layer].activity;
}

void FixedSimulator::latch_frame(int frame) {
  WordRow& rows = frame_;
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
  saturate_row(rows, dac_bits, ranges_[0][Signal::kDac]);
}

void FixedSimulator::inject() {
  const int frame = steps_done_ / program_.inject_every_steps;
  if (frame == 0 || program_.has_frames) latch_frame(frame);
  if (recent_.is_needed(0)) gather_above(frame_.words(), 0, recent_.at(0, steps_done_));
}

void FixedSimulator::send_outputs(int index) {
  const ProgramLayer& own = program_.layers[index];
  WordRow& codes = layers_[index].codes;
  scale_row(layers_[index].neurons->output(), own.dac_scale, codes);
  saturate_row(codes, program_.dac_bits, ranges_[index + 1][Signal::kDac]);
  own.wiring.gather_outputs(codes.words(), true, recent_.at(index + 1, steps_done_));
}

void FixedSimulator::read(int index) {
  Layer& layer = layers_[index];
  const LayerWiring& wiring = program_.layers[index].wiring;
  recent_.gather(wiring, steps_done_, layer.activity.rows);
  const int positions = wiring.positions();
  if (positions == 1) {
    read_position(index, layer.activity.rows[0], layer.inputs);
    return;
  }
  for (int position = 0; position < positions; ++position) {
    read_position(index, layer.activity.rows[position], layer.sums);
    for (int column = 0; column < wiring.columns(); ++column) {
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
