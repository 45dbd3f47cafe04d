// A network's weights under the error-triggered rule: ideal ones, or cells that take pulses.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/crossbar/live_tiles.h"
#include "model/ir/layer_activity.h"
#include "model/learning/triggered/pulse_rounder.h"
#include "model/learning/triggered/rule_setup.h"

namespace neuristor {

struct EventCounts {
  std::int64_t visits = 0;  // Neuron-steps that could have had an event.
  std::int64_t up = 0;
  std::int64_t down = 0;
  std::int64_t column_pulses = 0;
  std::int64_t clamped_widths = 0;
  std::int64_t zero_widths = 0;  // Events too small for one tick, which write nothing.

  EventCounts& operator+=(const EventCounts& other);
  [[nodiscard]] std::int64_t events() const { return up + down; }
};

class ErrorTriggeredLearner {
 public:
  // With whole pulses, each one moves an ideal weight by exactly `weight_per_pulse`.
  ErrorTriggeredLearner(RulePlan plan, Weights weights, double weight_per_pulse = 0, int lanes = 1);
  ErrorTriggeredLearner(RulePlan plan, const MappedNetwork& chip, const TileSettings& tiles,
                        const LearnSettings& settings, const WordLengths& formats, int lanes = 1);

  // Its registers are as the core's would be now.
  [[nodiscard]] const Rule& rule() const { return plan_.rule; }
  [[nodiscard]] int layer_count() const { return static_cast<int>(layers_.size()); }
  [[nodiscard]] double visit_ms() const { return plan_.visit_ms; }
  [[nodiscard]] const LayerScale& scale(int layer) const { return plan_.layers[layer]; }
  [[nodiscard]] bool has_tiles() const { return !tiles_.empty(); }
  [[nodiscard]] Weights ideal_weights() const;
  // The same as they change, perhaps with rows of zeros below them.
  [[nodiscard]] const Eigen::MatrixXf& live_weights(int layer) const { return weights_[layer]; }
  [[nodiscard]] LiveTiles& tiles(int layer) const { return *tiles_[layer]; }
  [[nodiscard]] double row_mV_per_input(int layer) const { return row_mV_per_input_[layer]; }
  [[nodiscard]] const EventCounts& counts(int layer) const { return layers_[layer].counts; }
  [[nodiscard]] EventCounts total_counts() const;
  // Only with whole pulses.
  [[nodiscard]] const RamTraffic& traffic(int layer) const { return rounders_[layer].traffic(); }
  // For ideal weights, only device_writes: each change of one weight.
  [[nodiscard]] WearReport wear(int layer) const;
  [[nodiscard]] WearReport total_wear() const;
  // Of every cell, tile after tile.
  [[nodiscard]] std::vector<float> conductances_uS() const;

  void begin_sample(int label, double rate_factor);
  // Visits each neuron in turn, and makes the writes of those that have an event. Gives their
  // columns, which are valid until the next call.
  std::span<const int> learn(int layer, std::span<const Word> deltas,
                             const LayerActivity& activity);
  void end_sample(int threads);
  void solve_wires(int threads);

  // Between samples.
  void keep_state(StateArrays& state);

 private:
  struct Event {
    int column;
    Word size;
  };
  struct Layer {
    std::vector<Word> accumulators;
    Word credit = 0;
    double weight_step = 0;
    EventCounts counts{};
    std::int64_t weight_changes = 0;
  };

  [[nodiscard]] std::span<const int> columns_in_box(int layer, int position,
                                                    const LayerActivity& activity);
  void write_ideal(int layer, const SparseVector& rows);
  void count_rows(int layer, const SparseVector& rows, bool rows_are_codes);
  void write_proportional(int layer);
  void write_whole(int layer);

  RulePlan plan_;
  Weights weights_;
  std::vector<std::unique_ptr<LiveTiles>> tiles_;
  std::vector<double> row_mV_per_input_;
  std::vector<PulseRounder> rounders_;  // Empty without whole pulses.
  double ideal_weight_per_pulse_;
  int gain_bits_ = kWidestWords.coefficient_bits;
  int solve_wires_every_ = 0;  // 0 for never.
  std::int64_t samples_done_ = 0;
  std::vector<Layer> layers_;

  std::vector<int> in_box_, written_;
  std::vector<Event> events_;
  std::vector<float> steps_;
  std::vector<RowPulses> up_pulses_, down_pulses_;
};

}  // namespace neuristor
