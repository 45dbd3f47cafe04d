// The `fixed` level of MIF and leaky neurons: the core's results, bit for bit, without its clock.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model/base/progress.h"
#include "model/data/dataset.h"
#include "model/backend/fixed/curves.h"
#include "model/backend/fixed/fixed_neurons.h"
#include "model/backend/fixed/core_program.h"
#include "model/backend/fixed/signal_ranges.h"
#include "model/backend/fixed/tile_reader.h"

namespace neuristor {

struct Decision {
  Word class_index = 0;
  Word score = 0;  // The winner's v, summed over steps.

  bool operator==(const Decision&) const = default;
};

class FixedSimulator {
 public:
  // Borrows the program.
  explicit FixedSimulator(const CoreProgram& program);
  FixedSimulator(const FixedSimulator&) = delete;
  FixedSimulator& operator=(const FixedSimulator&) = delete;

  // Starts one sample from rest. With frames, the codes are theirs one after another.
  void start(std::span<const Word> input_codes);
  // Returns false, and does nothing, once all the steps are done.
  bool step();

  [[nodiscard]] FixedState state(int layer, int neuron) const {
    return layers_[layer].neurons->state(neuron);
  }

  [[nodiscard]] const WordRow& v(int layer) const { return layers_[layer].neurons->v(); }
  // What the layer's rows last carried.
  [[nodiscard]] const SparseVector& dac_codes(int layer) const { return layers_[layer].dac_codes; }

  // Of the steps so far.
  [[nodiscard]] Decision decision() const;
  // Runs one sample from start to end.
  [[nodiscard]] Decision decide(std::span<const Word> input_codes);

  // For each layer, over every sample so far.
  [[nodiscard]] const std::vector<SignalRanges>& ranges() const { return ranges_; }

 private:
  struct Layer {
    WordRow rows;  // Before any pooling.
    SparseVector dac_codes;
    TileReader reader;
    WordRow sums;  // At one position.
    WordRow inputs;
    std::unique_ptr<FixedNeurons> neurons;
  };

  [[nodiscard]] std::unique_ptr<FixedNeurons> make_neurons(const ProgramLayer& layer);
  void latch_rows(int index);
  void latch_frame(int frame);
  void read(int index);

  const CoreProgram& program_;
  std::optional<NeuronTables> tables_;  // Of MIF neurons.
  std::vector<Layer> layers_;
  std::vector<Word> input_codes_;
  std::vector<SparseVector> rows_by_position_;
  std::vector<SignalRanges> ranges_;
  std::vector<Word> scores_;
  int steps_done_ = 0;
};

struct FixedResult {
  std::vector<Decision> decisions;
  std::vector<SignalReport> signals;
};

[[nodiscard]] FixedResult classify(const CoreProgram& program, const Dataset& images, int threads,
                                   const Progress& progress = ignore_progress);

[[nodiscard]] std::vector<int> classes_of(std::span<const Decision> decisions);

}  // namespace neuristor
