// A trained MIF network, whose tiles are retuned from its output at the last step of each sample.

#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "model/backend/lanes/simulator.h"
#include "model/learning/triggered/error_events.h"
#include "model/learning/triggered/online_learner.h"

namespace neuristor {
namespace {

class MifStudent final : public OnlineLearner {
 public:
  MifStudent(const MappedNetwork& chip, ErrorTriggeredLearner tiles, std::optional<CoreProgram> words,
             const WordLengths& formats, Dataset images)
      : OnlineLearner(std::move(tiles), std::move(words)),
        images_(std::move(images)),
        lsb_per_mV_(static_cast<float>(power_of_2(formats.v_frac_bits))),
        network_(chip.analog_network()),
        activity_(chip.layers.size(),
                  {.membrane = {}, .rows = {{}}, .rows_are_codes = has_program()}) {
    if (has_program()) fixed_.emplace(program());
  }

  [[nodiscard]] int label(int sample) const override { return images_.labels[sample]; }

  [[nodiscard]] std::vector<Word> input_codes(int sample) const override {
    return program().encode(images_.inputs(sample));
  }

 private:
  Decision run(int sample) override {
    const Decision decision = fixed_ ? run_fixed(sample) : run_analog(sample);
    std::vector<Word> votes;
    for (const float v : activity_.back().membrane) votes.push_back(std::llround(v));
    const std::vector<Word> deltas = hinge_deltas(votes, plasticity().rule().registers);
    for (int layer = 0; layer < std::ssize(activity_); ++layer)
      plasticity().learn(layer, deltas, activity_[layer]);
    return decision;
  }

  Decision run_fixed(int sample) {
    const Decision decision = fixed_->decide(input_codes(sample));
    for (int layer = 0; layer < std::ssize(activity_); ++layer) {
      const std::span<const double> v = fixed_->v(layer).words();
      activity_[layer].membrane.assign(v.begin(), v.end());
      activity_[layer].rows[0] = fixed_->dac_codes(layer);
    }
    return decision;
  }

  Decision run_analog(int sample) {
    for (int layer = 0; layer < std::ssize(activity_); ++layer) {
      hold_weights(*plasticity().tiles(layer).matrix(), layer, network_);
    }
    std::vector<float> values = images_.inputs(sample);
    Simulator simulator(network_);
    const int winner = simulator.classify({&values, 1})[0];
    values.erase(values.begin(), values.end() - network_.circuit.inputs(0));  // The last frame.
    for (int layer = 0; layer < std::ssize(activity_); ++layer) {
      gather_above(values, 0, activity_[layer].rows[0]);
      values.resize(network_.circuit.neurons(layer));
      activity_[layer].membrane.clear();
      for (int neuron = 0; neuron < std::ssize(values); ++neuron) {
        values[neuron] = simulator.v_mV(layer).at(neuron, 0);
        activity_[layer].membrane.push_back(values[neuron] * lsb_per_mV_);
      }
    }
    return {.class_index = winner};
  }

  Dataset images_;
  float lsb_per_mV_;
  Network network_;
  std::optional<FixedSimulator> fixed_;
  std::vector<LayerActivity> activity_;
};

}  // namespace

std::unique_ptr<OnlineLearner> mif_student(const MappedNetwork& chip, ErrorTriggeredLearner plasticity,
                                     std::optional<CoreProgram> program, const WordLengths& formats,
                                     Dataset images) {
  return std::make_unique<MifStudent>(chip, std::move(plasticity), std::move(program), formats,
                                      std::move(images));
}

}  // namespace neuristor
