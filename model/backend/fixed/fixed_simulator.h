// The `fixed` level: the core's results, bit for bit, without its clock.
#pragma once

#include <Eigen/Core>
#include <memory>
#include <optional>
#include <vector>

#include "model/backend/fixed/fixed_neurons.h"
#include "model/backend/fixed/synapse_rows.h"
#include "model/backend/threshold/local_classifier.h"
#include "model/ir/layer_activity.h"

namespace neuristor {

class FixedSimulator final : public Engine {
 public:
  // Borrows the program.
  explicit FixedSimulator(const CoreProgram& program);

  [[nodiscard]] Eigen::MatrixXd run(const Dataset& samples, int first, int count,
                                    const Observer& observer) override;
  [[nodiscard]] std::vector<SignalRanges> ranges() const override {
    return {ranges_.begin(), ranges_.end() - 1};
  }

  // Starts one sample from rest, with the codes of CoreProgram::encode.
  void start(std::vector<Word> input_codes);
  // Returns false, and does nothing, once all the steps are done.
  bool step();
  // Runs one sample from start to end.
  [[nodiscard]] Decision decide(std::vector<Word> input_codes);
  // The same, with every class that the core gives for it: one for each step, if it streams.
  [[nodiscard]] std::vector<Decision> decide_all(std::vector<Word> input_codes);

  [[nodiscard]] FixedState state(int layer, int neuron) const {
    return layers_[layer].neurons->state(neuron);
  }
  // The layer's membranes, and what its rows last carried.
  [[nodiscard]] const LayerActivity& activity(int layer);
  // Of the steps so far.
  [[nodiscard]] Decision decision() const { return decision_of(scores_); }

 private:
  struct Layer {
    WordRow codes;  // Of its outputs, before any pooling.
    LayerActivity activity;
    Random noise;
    WordRow readings;  // Of each ADC, at one position.
    WordRow sums;
    WordRow inputs;
    std::unique_ptr<FixedNeurons> neurons;
  };

  void latch_frame(int frame);
  void inject();
  void send_outputs(int index);
  void read(int index);
  void read_position(int index, const SparseVector& dac_codes, WordRow& sums);
  void add_scores();
  void check_lead();

  const CoreProgram& program_;
  FixedNeuronFactory factory_;
  std::vector<Layer> layers_;
  std::optional<SynapseRows> input_traces_;
  std::optional<LocalClassifier>
      classifier_;  // Without one, the last layer's neurons are the classes.
  std::vector<Word> input_codes_;
  WordRow frame_;
  RecentOutputs recent_;
  std::vector<SignalRanges> ranges_;  // With one more, for what the last layer would drive.
  std::vector<Word> scores_;
  const Observer* observer_ = nullptr;
  int steps_ = 0;
  int steps_done_ = 0;
  bool is_settled_ = false;  // By an early answer. The scores then stay as they are.
};

// They borrow the program.
[[nodiscard]] inline EngineFactory fixed_engines(const CoreProgram& program) {
  return {[&program] { return std::make_unique<FixedSimulator>(program); }};
}

}  // namespace neuristor
