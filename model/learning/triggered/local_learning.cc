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

class ThresholdStudent final : public Student {
 public:
  ThresholdStudent(const ThresholdCircuit& circuit, Plasticity weights,
                   std::optional<Program> words, const Formats& formats, NoiseSource noise,
                   EventSet recordings)
      : Student(std::move(weights), std::move(words)),
        recordings_(std::move(recordings)),
        simulator_(circuit, plasticity().rule(), layers(circuit, formats, noise)) {}

  [[nodiscard]] int label(int sample) const override { return recordings_.label(sample); }

  [[nodiscard]] std::vector<Word> input_codes(int sample) const override {
    return spike_frames(recordings_.spikes(sample), recordings_.inputs());
  }

 private:
  [[nodiscard]] ThresholdSimulator::MakeLayer layers(const ThresholdCircuit& circuit,
                                                     const Formats& formats,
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
          plasticity().teach(layer, squared_deltas(votes, plasticity().rule().registers), activity);
        });
  }

  EventSet recordings_;
  ThresholdSimulator simulator_;
};

}  // namespace

std::unique_ptr<Student> threshold_student(const ThresholdCircuit& circuit, Plasticity plasticity,
                                           std::optional<Program> program, const Formats& formats,
                                           NoiseSource noise, EventSet recordings) {
  return std::make_unique<ThresholdStudent>(circuit, std::move(plasticity), std::move(program),
                                            formats, noise, std::move(recordings));
}

}  // namespace neuristor
