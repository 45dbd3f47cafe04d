// Threshold neurons, each layer of which learns from its own classifier at every step.

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "model/learning/triggered/error_events.h"
#include "model/learning/triggered/online_learner.h"
#include "model/backend/fixed/threshold_datapath.h"
#include "model/backend/threshold/threshold_simulator.h"

namespace neuristor {
namespace {

class ThresholdStudent final : public OnlineLearner {
 public:
  ThresholdStudent(const ThresholdConfig& circuit, ErrorTriggeredLearner weights,
                   std::optional<CoreProgram> words, const WordLengths& formats, NoiseSource noise,
                   EventSet recordings)
      : OnlineLearner(std::move(weights), std::move(words)),
        recordings_(std::move(recordings)),
        simulator_(circuit, plasticity().rule(), layers(circuit, formats, noise)) {}

  [[nodiscard]] int label(int sample) const override { return recordings_.label(sample); }

  [[nodiscard]] std::vector<Word> input_codes(int sample) const override {
    return spike_frames(recordings_.spikes(sample), recordings_.inputs());
  }

 private:
  [[nodiscard]] ThresholdSimulator::MakeLayer layers(const ThresholdConfig& circuit,
                                                     const WordLengths& formats,
                                                     NoiseSource noise) const {
    if (has_program()) return fixed_layers(circuit, program());
    if (!plasticity().has_tiles())
      return float_layers(circuit, plasticity().ideal_weights(), formats);
    std::vector<const TiledMatrix*> tiles(circuit.layers.size());
    for (int layer = 0; layer < circuit.layer_count(); ++layer) {
      tiles[layer] = plasticity().tiles(layer).matrix().get();
    }
    return crossbar_layers(circuit, std::move(tiles), noise, formats);
  }

  Decision run(int sample) override {
    return simulator_.decide(
        recordings_.spikes(sample),
        [&](int layer, const LayerActivity& activity, std::span<const Word> votes) {
          plasticity().learn(layer, squared_deltas(votes, plasticity().rule().registers), activity);
        });
  }

  EventSet recordings_;
  ThresholdSimulator simulator_;
};

}  // namespace

std::unique_ptr<OnlineLearner> threshold_student(const ThresholdConfig& circuit, ErrorTriggeredLearner plasticity,
                                           std::optional<CoreProgram> program, const WordLengths& formats,
                                           NoiseSource noise, EventSet recordings) {
  return std::make_unique<ThresholdStudent>(circuit, std::move(plasticity), std::move(program),
                                            formats, noise, std::move(recordings));
}

}  // namespace neuristor
