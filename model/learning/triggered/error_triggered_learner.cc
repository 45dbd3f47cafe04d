#include "model/learning/triggered/error_triggered_learner.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "model/crossbar/pulse_response.h"
#include "model/ir/quantisers.h"
#include "model/learning/triggered/error_events.h"
#include "model/simd/scatter.h"

namespace neuristor {
namespace {

// One for each level up to the highest count, and down to the lowest.
int column_pulses_for(std::span<const RowPulses> rows) {
  int highest = 0;
  int lowest = 0;
  for (const RowPulses& row : rows) {
    highest = std::max(highest, row.count);
    lowest = std::min(lowest, row.count);
  }
  return highest - lowest;
}

// An event writes one neuron's weights, which lie a whole column apart. At a distance with many
// factors of two, they would all compete for a few sets of the cache.
void pad(Eigen::MatrixXf& weights) {
  constexpr Eigen::Index kLine = kCacheLineFloats;
  if (weights.rows() % (4 * kLine) != 0) return;
  weights.conservativeResizeLike(Eigen::MatrixXf::Zero(weights.rows() + kLine, weights.cols()));
}

}  // namespace

EventCounts& EventCounts::operator+=(const EventCounts& other) {
  visits += other.visits;
  up += other.up;
  down += other.down;
  column_pulses += other.column_pulses;
  clamped_widths += other.clamped_widths;
  zero_widths += other.zero_widths;
  return *this;
}

ErrorTriggeredLearner::ErrorTriggeredLearner(RulePlan plan, Weights weights,
                                             double weight_per_pulse, int lanes)
    : plan_(std::move(plan)),
      weights_(std::move(weights)),
      ideal_weight_per_pulse_(weight_per_pulse) {
  plan_.rule.registers.learn = 1;
  std::ranges::for_each(weights_, pad);
  for (const LayerScale& layer : plan_.layers) {
    layers_.push_back({.accumulators = std::vector<Word>(layer.shape.neurons())});
    if (rule().has_whole_pulses) rounders_.emplace_back(layer.shape, rule().carry_bits, lanes);
  }
}

ErrorTriggeredLearner::ErrorTriggeredLearner(RulePlan plan, const MappedNetwork& chip,
                                             const TileSettings& tiles,
                                             const LearnSettings& settings,
                                             const WordLengths& formats, int lanes)
    : ErrorTriggeredLearner(std::move(plan), {}, 0, lanes) {
  gain_bits_ = formats.coefficient_bits;
  solve_wires_every_ = tiles.wires.is_ideal() ? 0 : settings.solve_wires_every;
  // With whole pulses, a tick is one of them.
  const TileSettings cells = rule().has_whole_pulses ? centred(tiles) : tiles;
  const double tick_ns = rule().has_whole_pulses ? tiles.device.pulse_us * 1e3 : settings.tick_ns;
  for (const MappedLayer& layer : chip.layers) {
    row_mV_per_input_.push_back(layer.row_mV_per_input);
    tiles_.push_back(std::make_unique<LiveTiles>(layer.tiles, cells,
                                                 LayerId{chip.noise.seed, tiles_.size()}, tick_ns));
  }
}

Weights ErrorTriggeredLearner::ideal_weights() const {
  Weights weights;
  for (const Eigen::MatrixXf& padded : weights_)
    weights.emplace_back(padded.topRows(plan_.layers[weights.size()].shape.columns));
  return weights;
}

EventCounts ErrorTriggeredLearner::total_counts() const {
  EventCounts total;
  for (const Layer& layer : layers_) total += layer.counts;
  return total;
}

WearReport ErrorTriggeredLearner::wear(int layer) const {
  return has_tiles() ? tiles_[layer]->wear()
                     : WearReport{.device_writes = layers_[layer].weight_changes};
}

WearReport ErrorTriggeredLearner::total_wear() const {
  WearReport total;
  for (int layer = 0; layer < layer_count(); ++layer) total += wear(layer);
  return total;
}

std::vector<float> ErrorTriggeredLearner::conductances_uS() const {
  std::vector<float> all_uS;
  for (const std::unique_ptr<LiveTiles>& layer : tiles_) {
    for (const Tile& tile : layer->matrix()->tiles) {
      const float* first = tile.conductance_uS.data();
      all_uS.insert(all_uS.end(), first, first + tile.conductance_uS.size());
    }
  }
  return all_uS;
}

void ErrorTriggeredLearner::begin_sample(int label, double rate_factor) {
  plan_.rule.registers.label = label;
  for (int layer = 0; layer < std::ssize(layers_); ++layer) {
    const LayerScale& scale = plan_.layers[layer];
    layers_[layer].weight_step = scale.weight_step * rate_factor;
    if (!has_tiles() && !rule().has_whole_pulses) continue;
    LayerRule& registers = plan_.rule.registers.layers[layer];
    const double row_per_pulse =
        std::ldexp(scale.row_per_code, static_cast<int>(registers.count_shift));
    const double ticks = layers_[layer].weight_step * row_per_pulse /
                         (has_tiles() ? tiles_[layer]->weight_per_tick() : ideal_weight_per_pulse_);
    registers.width = rule().has_whole_pulses
                          ? make_scale(std::min(std::ldexp(ticks, spec::kPulseFracBits),
                                                double{kGreatestStrength}),
                                       gain_bits_, layer, "lower learn.learning_rate")
                          : make_scale(ticks, gain_bits_, layer,
                                       "lower learn.learning_rate or raise learn.tick_ns");
  }
}

std::span<const int> ErrorTriggeredLearner::learn(int layer, std::span<const Word> deltas,
                                                  const LayerActivity& activity) {
  const LayerShape& shape = plan_.layers[layer].shape;
  const FeedbackTables::Table& feedback = plan_.rule.tables[layer].feedback;
  LayerRule& registers = plan_.rule.registers.layers[layer];
  Layer& state = layers_[layer];
  const RuleRegisters& rule = plan_.rule.registers;
  written_.clear();
  for (int position = 0, positions = shape.positions(); position < positions; ++position) {
    events_.clear();
    Word theta = registers.theta;
    Word credit = state.credit;
    int visited = 0;
    for (const int column : columns_in_box(layer, position, activity)) {
      pass_quietly(rule, column - visited, theta, credit);
      visited = column + 1;
      const int neuron = (column * positions) + position;
      const Word size = trigger(rule, local_error(&feedback(0, neuron), deltas),
                                state.accumulators[neuron], theta, credit);
      if (size == 0) continue;
      events_.push_back({column, size});
      written_.push_back(column);
      ++(size > 0 ? state.counts.up : state.counts.down);
    }
    pass_quietly(rule, shape.columns - visited, theta, credit);
    registers.theta = theta;
    state.credit = credit;
    if (plan_.rule.has_whole_pulses) {
      count_rows(layer, activity.rows[position], activity.rows_are_codes);
      write_whole(layer);
    } else if (events_.empty()) {
      continue;
    } else if (has_tiles()) {
      count_rows(layer, activity.rows[position], activity.rows_are_codes);
      write_proportional(layer);
    } else {
      write_ideal(layer, activity.rows[position]);
    }
  }
  state.counts.visits += shape.neurons();
  return written_;
}

std::span<const int> ErrorTriggeredLearner::columns_in_box(int layer, int position,
                                                           const LayerActivity& activity) {
  const LayerShape& shape = plan_.layers[layer].shape;
  const LayerRule& registers = plan_.rule.registers.layers[layer];
  in_box_.resize(shape.columns);
  std::size_t count = 0;
  for (int column = 0, columns = shape.columns, positions = shape.positions(); column < columns;
       ++column) {
    in_box_[count] = column;  // A branch here could not be predicted.
    count += is_in_box(activity.membrane[(column * positions) + position], registers) ? 1 : 0;
  }
  return std::span(in_box_).first(count);
}

void ErrorTriggeredLearner::write_ideal(int layer, const SparseVector& rows) {
  constexpr int kColumnsPerVectorisedEvent = 16;
  Eigen::MatrixXf& weights = weights_[layer];
  const auto step_of = [&](const Event& event) {
    return static_cast<float>(layers_[layer].weight_step * static_cast<double>(event.size));
  };
  layers_[layer].weight_changes += std::ssize(events_) * std::ssize(rows);
  // Both ways give the same bits. With many events, it is quicker to pass over whole rows.
  if (std::ssize(events_) * kColumnsPerVectorisedEvent > weights.rows()) {
    steps_.assign(weights.rows(), 0);
    for (const Event& event : events_) steps_[event.column] = step_of(event);
    add_sparse_outer_product(steps_, rows, weights.data());
    return;
  }
  for (const Event& event : events_) {
    const float step = step_of(event);
    scatter(
        rows.size(), [entries = rows.data()](std::size_t i) { return entries[i]; },
        [step, of_neuron = &weights(event.column, 0), stride = weights.rows()](SparseEntry row) {
          of_neuron[row.index * stride] += row.value * step;
        });
  }
}

void ErrorTriggeredLearner::count_rows(int layer, const SparseVector& rows, bool rows_are_codes) {
  const LayerRule& registers = plan_.rule.registers.layers[layer];
  const auto codes_per_value =
      static_cast<float>(rows_are_codes ? 1 : 1 / plan_.layers[layer].row_per_code);
  up_pulses_.resize(rows.size());
  std::size_t counted = 0;
  for (const auto [row, value] : rows) {
    up_pulses_[counted] = {row, pulse_count(value * codes_per_value, registers)};
    counted += up_pulses_[counted].count != 0 ? 1 : 0;
  }
  up_pulses_.resize(counted);
}

void ErrorTriggeredLearner::write_proportional(int layer) {
  down_pulses_ = up_pulses_;
  for (RowPulses& row : down_pulses_) row.count = -row.count;
  const int pulses = column_pulses_for(up_pulses_);
  EventCounts& counts = layers_[layer].counts;
  for (const Event& event : events_) {
    const Word ticks = pulse_ticks(event.size, rule().registers.layers[layer]);
    counts.clamped_widths += ticks > kWidestPulseTicks ? 1 : 0;
    counts.zero_widths += ticks == 0 ? 1 : 0;
    counts.column_pulses += ticks > 0 ? pulses : 0;
    tiles_[layer]->write(event.column, event.size > 0 ? up_pulses_ : down_pulses_,
                         static_cast<double>(std::min(ticks, kWidestPulseTicks)));
  }
}

void ErrorTriggeredLearner::write_whole(int layer) {
  PulseRounder& rounder = rounders_[layer];
  rounder.begin_pass(draw_dither(plan_.rule.registers.layers[layer].seed), up_pulses_);
  EventCounts& counts = layers_[layer].counts;
  for (const Event& event : events_) {
    const Word wanted = rule().registers.layers[layer].width.apply(std::abs(event.size));
    const Word strength = std::min(wanted, kGreatestStrength);
    const std::span<const RowPulses> rows =
        rounder.round(event.column, event.size > 0 ? strength : -strength);
    counts.clamped_widths += wanted >= kGreatestStrength ? 1 : 0;
    counts.zero_widths += wanted == 0 ? 1 : 0;
    counts.column_pulses += column_pulses_for(rows);
    if (has_tiles()) {
      tiles_[layer]->write(event.column, rows, 1);
      continue;
    }
    for (const auto [row, pulses] : rows)
      weights_[layer](event.column, row) += static_cast<float>(pulses * ideal_weight_per_pulse_);
    layers_[layer].weight_changes += std::ssize(rows);
  }
}

void ErrorTriggeredLearner::end_sample(int threads) {
  if (solve_wires_every_ > 0 && ++samples_done_ % solve_wires_every_ == 0) solve_wires(threads);
}

void ErrorTriggeredLearner::solve_wires(int threads) {
  for (const std::unique_ptr<LiveTiles>& layer : tiles_) layer->solve_wires(threads);
}

void ErrorTriggeredLearner::keep_state(StateArrays& state) {
  for (int layer = 0; Eigen::MatrixXf& weights : ideal_weights()) {
    state.keep_matrix("weights", weights);
    weights_[layer++].topRows(weights.rows()) = weights;
  }
  for (const std::unique_ptr<LiveTiles>& layer : tiles_) layer->keep_state(state);
  for (int index = 0; index < layer_count(); ++index) {
    Layer& layer = layers_[index];
    EventCounts& counts = layer.counts;
    state.keep("accumulators", std::span(layer.accumulators));
    state.keep_each("controllers", plan_.rule.registers.layers[index].theta, layer.credit);
    state.keep_each("counts", counts.visits, counts.up, counts.down, counts.column_pulses,
                    counts.clamped_widths, counts.zero_widths, layer.weight_changes);
  }
  for (int layer = 0; PulseRounder& rounder : rounders_) {
    rounder.keep_state(state);
    state.keep_each("seeds", plan_.rule.registers.layers[layer++].seed);
  }
  state.keep_each("samples", samples_done_);
}

}  // namespace neuristor
