#include "sim/flow/eval/backend.h"

#include <array>
#include <cmath>
#include <map>
#include <span>
#include <vector>

#include "model/backend/fixed/fixed_simulator.h"
#include "model/golden/configuration.h"
#include "sim/flow/hardware/verification.h"

namespace neuristor {
namespace {

class AnalogBackend final : public Backend {
 public:
  explicit AnalogBackend(bool is_on_tiles) : is_on_tiles_(is_on_tiles) {}

  [[nodiscard]] Evaluation run(TrainedRun& run, const Dataset& samples, const Observer& observer,
                               const Progress& progress) const override {
    const EngineFactory engines =
        run.graph().kernel->engines(run.weights(), is_on_tiles_ ? &run.chip() : nullptr);
    return {run_samples(engines, samples, run.context().threads, progress, observer)};
  }

 private:
  bool is_on_tiles_;
};

// In physical units. The extremes are those before clamping, so they show how much room is missing.
Json signals_to_json(const CoreProgram& program, std::span<const SignalRanges> ranges) {
  Json list = Json::array();
  for (std::size_t layer = 0; layer < ranges.size(); ++layer) {
    for (const SignalFormat& format : program.layers[layer].neurons.signals) {
      const SignalRange& range = ranges[layer][format.signal];
      if (range.lowest > range.highest) continue;
      list.push_back({{"layer", layer},
                      {"signal", format.name},
                      {"bits", format.bits},
                      {"lowest", range.lowest * format.step},
                      {"highest", range.highest * format.step},
                      {"limit", std::ldexp(format.step, format.bits - (format.is_signed ? 1 : 0))},
                      {"step", format.step},
                      {"saturations", range.saturations}});
    }
  }
  return list;
}

class FixedBackend final : public Backend {
 public:
  [[nodiscard]] std::string obstacle(const Obstacles& obstacles) const override {
    return obstacles.fixed;
  }

  [[nodiscard]] Evaluation run(TrainedRun& run, const Dataset& samples, const Observer& observer,
                               const Progress& progress) const override {
    const CoreProgram& program = run.program();
    Evaluation result{
        run_samples(fixed_engines(program), samples, run.context().threads, progress, observer)};
    result.details["signals"] = signals_to_json(program, result.ranges);
    if (!run.calibrated_on().empty()) result.details["calibrated_on"] = run.calibrated_on();
    return result;
  }
};

// Gives an observer what the RTL's trace port showed.
class TracePlayer {
 public:
  // Borrows both.
  TracePlayer(const CoreProgram& program, const Observer& observer)
      : program_(program), variant_(variant_for(program)), observer_(observer) {
    for (int layer = 0; layer < std::ssize(observer.neurons); ++layer) {
      for (const int neuron : observer.neurons[layer])
        states_[address_of(program, variant_, layer, neuron)];
    }
    const int last = static_cast<int>(program.layers.size()) - 1;
    for (int neuron = 0; observer.on_output && neuron < program.layers[last].wiring.neurons.size();
         ++neuron) {
      states_[output_addresses_.emplace_back(address_of(program, variant_, last, neuron))];
    }
  }

  [[nodiscard]] std::vector<Word> addresses() const {
    const auto keys = std::views::keys(states_);
    return {keys.begin(), keys.end()};
  }

  void play(const Verification& verification, const Dataset& samples) {
    for (const TracedState& state : verification.trace) states_[state.address].push_back(state);
    for (int sample = 0, update = 0; sample < verification.summary["samples"].get<int>();
         ++sample) {
      for (int step = 0; step < samples.steps(sample, program_.steps); ++step)
        play_step(sample, step, update++);
    }
  }

 private:
  void play_step(int sample, int step, int update) {
    for (int layer = 0; layer < std::ssize(observer_.neurons); ++layer) {
      observer_.show(layer, step, [&](int neuron) {
        return program_.layers[layer].neurons.decode(
            neuron, states_[address_of(program_, variant_, layer, neuron)][update]);
      });
    }
    if (!observer_.on_output) return;
    std::vector<float> outputs;
    outputs.reserve(output_addresses_.size());
    for (const Word address : output_addresses_) {
      outputs.push_back(
          program_.layers.back().neurons.output(static_cast<double>(states_[address][update].u)));
    }
    observer_.on_output(sample, step, outputs);
  }

  const CoreProgram& program_;
  CoreVariant variant_;
  const Observer& observer_;
  std::vector<Word> output_addresses_;
  std::map<Word, std::vector<FixedState>> states_;  // By address.
};

class RtlBackend final : public Backend {
 public:
  [[nodiscard]] std::string obstacle(const Obstacles& obstacles) const override {
    return obstacles.rtl;
  }

  // The RTL shows no ranges. They are those of the fixed level, to which lockstep holds it.
  [[nodiscard]] Evaluation run(TrainedRun& run, const Dataset& samples, const Observer& observer,
                               const Progress& progress) const override {
    refuse_if(obstacle(run.graph().obstacles));
    Evaluation result = at(Level::kFixed).run(run, samples, {}, progress);
    TracePlayer player(run.program(), observer);
    Verification verification = verify(run, samples, {{}, 0, player.addresses()});
    player.play(verification, samples);
    if (run.program().early_margin > 0 && !verification.trace.empty())
      verification = verify(run, samples, {});
    result.classes = verification.classes;
    result.details["verify"] = verification.summary;
    return result;
  }
};

}  // namespace

const Backend& Backend::at(Level level) {
  static const AnalogBackend kFloat(false);
  static const AnalogBackend kCrossbar(true);
  static const FixedBackend kFixed;
  static const RtlBackend kRtl;
  return *std::array<const Backend*, 4>{&kFloat, &kCrossbar, &kFixed,
                                        &kRtl}[static_cast<int>(level)];
}

}  // namespace neuristor
