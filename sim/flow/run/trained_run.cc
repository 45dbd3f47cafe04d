#include "sim/flow/run/trained_run.h"
#include <algorithm>
#include <cmath>

#include "model/base/warning.h"
#include "model/device/device.h"
#include "model/events/event_file.h"
#include "model/frontend/samples.h"
#include "model/golden/core_variant.h"
#include "model/learning/triggered/online_learner.h"
#include "sim/flow/eval/doubts.h"

namespace neuristor {
namespace {

// No lead can reach the limit, and it fits the register of any core that runs so many steps.
Word margin_word(double margin, const CoreProgram& program) {
  const double step = program.layers.back().neurons.output_step;
  const Word most =
      std::min(power_of_2(program.formats.v_bits()) * program.steps, power_of_2(32)) - 1;
  return std::min(static_cast<Word>(std::ceil(margin / step)), most);
}

}  // namespace

Word pulse_cycles(const Experiment& experiment, Direction direction) {
  constexpr double kRounding = 1e-9;
  const double pulse_us = whole_pulse(experiment.tiles.device, direction).seconds * 1e6;
  const double cycles = std::ceil(pulse_us * experiment.core.clock_MHz * (1 - kRounding));
  if (cycles >= power_of_2(spec::kLongPulseBits)) {
    throw Error(
        "the device's pulse of {:g} us is {:g} cycles, and the core counts up to {}; lower "
        "core.clock_MHz",
        pulse_us, cycles, power_of_2(spec::kLongPulseBits) - 1);
  }
  return static_cast<Word>(cycles);
}

Word whole_pulse_cycles(const Experiment& experiment) {
  if (!experiment.has_whole_pulses()) return 0;
  return std::max(pulse_cycles(experiment, Direction::kSet),
                  pulse_cycles(experiment, Direction::kReset));
}

TrainingSplit TrainedRun::training_split() const {
  const DataSettings& own = folder_->experiment().data;
  Experiment as_trained = experiment_;
  DataSettings& data = as_trained.data;
  data.samples = own.samples;
  data.test_fraction = own.test_fraction;
  if (data.record && data.record->has_rows() && fs::exists(data.record->path)) {
    data.path = data.record->path;
    data.label_column = own.label_column;
  } else if (is_hdf5_file(data.path) && fs::exists(own.path)) {
    data.path = own.path;  // The one file may have only test samples.
  }
  return load_training_split(as_trained);
}

const Dataset& TrainedRun::calibration() {
  if (!calibration_ && graph().ranges == Ranges::kBounded && graph().datapath) {
    GraphCalibration found = load_graph_calibration(experiment_);
    calibrated_on_ = std::move(found.source);
    calibration_ = std::move(found.samples);
  } else if (!calibration_) {
    calibration_ = graph().ranges == Ranges::kCalibrated ? training_split().training : Dataset{};
    calibration_->keep_first(experiment_.converters.calibration_samples);
  }
  return *calibration_;
}

const MappedNetwork& TrainedRun::chip() {
  if (chip_) return *chip_;
  if (folder_ != nullptr) {
    chip_ = folder_->load_tiles(experiment_, weights());
    // Tiles that have learnt only began at their targets.
    if (experiment_.learns_on_tiles()) {
      if (chip_) return *chip_;
      throw Error("{}: learning has not finished; go on with: neuristor learn {} --resume",
                  folder_->path().string(), shell_quote(folder_->path().string()));
    }
  }
  if (!chip_) chip_ = program_chip();
  // A graph's data may come long after its tiles were programmed.
  if (graph().ranges == Ranges::kBounded && calibration().size() > 0)
    graph().kernel->calibrate(*chip_, calibration(), context_.threads);
  if (!experiment_.learns_on_tiles()) doubt_programming(chip_->writes());
  doubt_cells(*chip_, experiment_.tiles);
  return *chip_;
}

MappedNetwork TrainedRun::program_chip() {
  return map(graph(), weights(), experiment_.tiles, calibration(), context_.threads,
             experiment_.seed);
}

const CoreProgram& TrainedRun::program() {
  if (program_) return *program_;
  refuse_if(graph().obstacles.fixed);
  program_ = quantise(graph(), chip(), experiment_.core_words());
  // A core that learns has its learner even while it only classifies.
  if (graph().rule) program_->rule = graph().rule->plan(weights(), chip()).rule;
  const CoreSettings& core = experiment_.core;
  program_->lanes = core.lanes;
  program_->is_fitted = core.fitted;
  program_->skips_rows = core.skip_rows;
  program_->has_programmer = core.programmer;
  program_->pulse_cycles = whole_pulse_cycles(experiment_);
  if (core.skip_rows && graph().ranges == Ranges::kBounded && variant_for(*program_).has_router()) {
    warn("core.skip_rows was not used: it needs a chain of dense layers");
  }
  if (!program_->rule && !program_->has_frames)
    program_->early_margin = margin_word(core.early_margin, *program_);
  return *program_;
}

}  // namespace neuristor
