#include "neuristor/flow/subject.h"

#include <algorithm>
#include <numeric>

#include "neuristor/base/random.h"
#include "neuristor/store/experiment_text.h"

namespace neuristor {
namespace {

// Random input has a fifth of its pixels lit, or a twentieth of its inputs spiking in each step.
class StandInFrames : public FrameSource {
 public:
  StandInFrames(const Experiment& experiment, CostInput input, int samples) {
    const Circuit& circuit = experiment.circuit;
    const bool spikes = experiment.has_threshold_neurons();
    lines_.height = spikes ? circuit.steps : circuit.frames();
    lines_.width = circuit.layers[0];
    lines_.pixels.resize(std::size_t{1} * samples * lines_.features(),
                         input == CostInput::kFull ? 255 : 0);
    if (input != CostInput::kRandom) return;
    Random random(experiment.seed, Purpose::kStandInInput);
    for (std::uint8_t& pixel : lines_.pixels) {
      const bool is_lit = random.integer(1, spikes ? 20 : 5) == 1;
      pixel = static_cast<std::uint8_t>(is_lit ? random.integer(1, 255) : 0);
    }
  }

  [[nodiscard]] std::vector<float> frames(int sample, Shift /*shift*/) const override {
    return lines_.inputs(sample);
  }
  [[nodiscard]] std::uint32_t checksum(std::span<const int> /*samples*/) const override {
    return lines_.checksum();
  }

 private:
  ImageSet lines_;  // A sample has a line for each frame.
};

ImageSet stand_in(const Experiment& experiment, CostInput input, int samples) {
  const LayerShape sensor = experiment.layer_shapes()[0];
  ImageSet images{.height = sensor.input_side,
                  .width = sensor.input_side,
                  .pixels = {},
                  .labels = std::vector<std::uint8_t>(samples),
                  .channels = sensor.input_channels,
                  .source = std::make_shared<StandInFrames>(experiment, input, samples),
                  .source_samples = std::vector<int>(samples)};
  std::iota(images.source_samples.begin(), images.source_samples.end(), 0);
  return images;
}

}  // namespace

Subject::Subject(const RunQuery& query, const Context& context) {
  std::vector<std::string> overrides = query.overrides;
  if (query.samples) {
    constexpr int kMostSamples = 10'000;
    overrides.push_back(
        fmt::format("cost.samples={}", *query.samples == 0 ? kMostSamples : *query.samples));
  }
  if (RunFolder::is_run(query.run)) {
    folder_ = RunFolder::open(query.run);
    run_.emplace(*folder_, experiment_with(*folder_, overrides), context);
    return;
  }
  Experiment experiment = load_experiment(query.run, overrides);
  check_not_spiking(experiment);
  if (experiment.cost.input == CostInput::kData) experiment.cost.input = CostInput::kRandom;
  folder_ = RunFolder::create(scratch_.emplace().path(), {query.run.stem(), {}}, experiment);
  run_.emplace(*folder_, experiment, context,
               experiment.has_threshold_neurons()
                   ? initial_weights(experiment.threshold_circuit(), experiment.seed)
                   : initial_weights(experiment.circuit, experiment.seed));
  constexpr int kCalibrationSamples = 16;
  std::optional<ImageSet> calibration =
      stand_in(experiment, CostInput::kRandom, kCalibrationSamples);
  run_->share_calibration(calibration);
  run_->use_chip(run_->program_chip());
}

Workload workload_of(TrainedRun& run) {
  const Experiment& experiment = run.experiment();
  const CostSettings& cost = experiment.cost;
  if (cost.input == CostInput::kData) {
    const ImageSet images = load_test_images(experiment, cost.samples);
    return {input_codes_of(run, images), images.size()};
  }
  constexpr int kMostStandIns = 16;  // More would say nothing new.
  const ImageSet images = stand_in(experiment, cost.input, std::min(cost.samples, kMostStandIns));
  if (!experiment.has_threshold_neurons()) return {input_codes_of(run, images), images.size()};
  return {[images](int sample) {
            std::vector<Word> counts;
            for (const float level : images.inputs(sample)) counts.push_back(level > 0 ? 1 : 0);
            return counts;
          },
          images.size()};
}

}  // namespace neuristor
