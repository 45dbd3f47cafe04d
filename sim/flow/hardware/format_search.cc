#include "sim/flow/hardware/format_search.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/frontend/samples.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_needs.h"
#include "sim/eda/power/block_costs.h"
#include "sim/flow/eval/evaluation.h"
#include "sim/flow/eval/neuron_response.h"
#include "sim/flow/hardware/core_synthesis.h"
#include "sim/flow/run/provenance.h"

namespace neuristor {
namespace {

struct Precision {
  const char* key;
  int WordLengths::* bits;
};

// Whole bits are left alone: they follow from the signals' ranges, which `eval` shows.
constexpr std::array<Precision, 6> kPrecisions{{
    {"fixed.coefficient_bits", &WordLengths::coefficient_bits},
    {"fixed.current_frac_bits", &WordLengths::current_frac_bits},
    {"fixed.reciprocal_bits", &WordLengths::reciprocal_bits},
    {"fixed.sigmoid_bits", &WordLengths::sigmoid_bits},
    {"fixed.x_frac_bits", &WordLengths::x_frac_bits},
    {"fixed.v_frac_bits", &WordLengths::v_frac_bits},
}};

struct Trial {
  Experiment experiment;
  double accuracy = 0;
  double agreement = 1;  // With the start.
  double loss_bound = 0;
  double neuron_mV = 0;
};

// The loss that the whole population stays below with 95% confidence. Only the samples that one of
// the two gets right carry any error.
double loss_bound(const std::vector<int>& before, const std::vector<int>& after,
                  const Dataset& images) {
  constexpr double kOneSided95 = 1.645;
  // The steps of one sample are not independent, so each sample is one term.
  const std::vector<double> old_accuracy = accuracy_by_sample(before, images);
  const std::vector<double> new_accuracy = accuracy_by_sample(after, images);
  double lost = 0;
  double squares = 0;
  for (int sample = 0; sample < images.size(); ++sample) {
    const double change = old_accuracy[sample] - new_accuracy[sample];
    lost += change;
    squares += change * change;
  }
  return (lost + (kOneSided95 * std::sqrt(squares))) / images.size();
}

double neuron_change_mV(const Experiment& before, const Experiment& after) {
  double worst_mV = 0;
  for (const double alpha_uA : {2, 10, 50, 200}) {
    const auto answer = [&](const Experiment& experiment) {
      return neuron_response(experiment, alpha_uA, Level::kFixed, {})["v_mV"]
          .get<std::vector<double>>();
    };
    const std::vector<double> old_mV = answer(before);
    const std::vector<double> new_mV = answer(after);
    double squares = 0;
    for (std::size_t step = 0; step < old_mV.size(); ++step)
      squares += std::pow(new_mV[step] - old_mV[step], 2);
    worst_mV = std::max(worst_mV, std::sqrt(squares / static_cast<double>(old_mV.size())));
  }
  return worst_mV;
}

class Search {
 public:
  Search(TrainedRun& start, Dataset validation, const SearchGoal& goal)
      : start_(start),
        validation_(std::move(validation)),
        goal_(goal),
        start_classes_(classes_of(start.experiment(), validation_)),
        best_{start.experiment(), accuracy_of(start_classes_, validation_)} {}

  [[nodiscard]] const Trial& best() const { return best_; }

  [[nodiscard]] std::vector<int> classes_of(const Experiment& experiment,
                                            const Dataset& images) const {
    return evaluate(*with(experiment), Level::kFixed, images).classes;
  }

  [[nodiscard]] std::unique_ptr<TrainedRun> with(const Experiment& experiment) const {
    auto run = std::make_unique<TrainedRun>(*start_.folder(), experiment, start_.context());
    run->use_chip(start_.chip());
    return run;
  }

  // Keeps the change if it meets the goal.
  bool shorten(const Precision& precision) {
    Trial trial{best_.experiment};
    try {
      apply_override(trial.experiment, fmt::format("{}={}", precision.key,
                                                   (trial.experiment.fixed.*precision.bits) - 1));
      check_experiment(trial.experiment);
      static_cast<void>(with(trial.experiment)->program());
      if (start_.graph().analog_neurons)
        trial.neuron_mV = neuron_change_mV(start_.experiment(), trial.experiment);
    } catch (const Error&) {
      return false;  // The word cannot be so short, or a constant no longer fits it.
    }
    if (trial.neuron_mV > goal_.neuron_mV) return false;
    const std::vector<int> classes = classes_of(trial.experiment, validation_);
    trial.accuracy = accuracy_of(classes, validation_);
    trial.agreement = agreement(classes, start_classes_);
    trial.loss_bound = loss_bound(start_classes_, classes, validation_);
    if (trial.loss_bound > goal_.loss) return false;
    best_ = std::move(trial);
    return true;
  }

 private:
  TrainedRun& start_;
  Dataset validation_;
  SearchGoal goal_;
  std::vector<int> start_classes_;
  Trial best_;
};

Json point_of(const Search& search, const Pdk& pdk) {
  const Trial& trial = search.best();
  const std::unique_ptr<TrainedRun> run = search.with(trial.experiment);
  const Netlist lane =
      synthesize_core(variant_for(run->program()), pdk, trial.experiment.core.clock_MHz,
                      run->context(), {}, "neuristor_neuron_lane");
  double logic_um2 = 0;
  double ram_um2 = 0;
  for (const BlockSize& block : block_sizes(lane)) {
    logic_um2 += block.logic_um2;
    ram_um2 += block.ram_um2;
  }
  Json settings;
  for (const Precision& precision : kPrecisions)
    settings[precision.key] = trial.experiment.fixed.*precision.bits;
  return {{"settings", settings},
          {"validation_accuracy", trial.accuracy},
          {"agreement_with_start", trial.agreement},
          {"loss_bound", trial.loss_bound},
          {"neuron_change_mV", trial.neuron_mV},
          {"neuron_logic_mm2", logic_um2 * 1e-6},
          {"neuron_ram_mm2", ram_um2 * 1e-6}};
}

double area_saved(const Json& before, const Json& after) {
  return 1 - (after["neuron_logic_mm2"].get<double>() / before["neuron_logic_mm2"].get<double>());
}

}  // namespace

Json search_command(const RunQuery& query, const SearchGoal& goal, const Context& context) {
  const RunFolder folder = RunFolder::open(query.run);
  TrainedRun start(folder,
                   query.experiment_for(folder, readers_at(Level::kFixed) | reader::kSynthesis),
                   context);
  const Experiment& experiment = start.experiment();
  if (!start.graph().obstacles.learning.empty() || !experiment.has_labels()) {
    throw Error("{}: a search needs the validation samples of a run that was trained here",
                query.run.string());
  }
  refuse_if(start.graph().obstacles.rtl);
  const Pdk pdk = pdk_of(experiment);
  const Dataset test_images =
      load_test_samples(experiment, query.samples.value_or(experiment.data.samples));
  Dataset validation = start.training_split().validation;
  if (query.samples.value_or(0) > 0) validation.keep_first(*query.samples);
  if (validation.size() == 0)
    throw Error("{}: held no samples out to search on", query.run.string());

  Json result = identity_of(folder, experiment, Level::kFixed);
  result.update({{"library", pdk.typical.name()},
                 {"validation_samples", validation.size()},
                 {"samples", test_images.size()}});
  Search search(start, std::move(validation), goal);
  Json points = Json::array({point_of(search, pdk)});
  Experiment chosen = experiment;
  const auto test_last_point = [&] {
    points.back()["accuracy"] = accuracy_of(search.classes_of(chosen, test_images), test_images);
  };
  test_last_point();
  // Each round takes one bit from every word that gave one in the round before.
  std::vector<Precision> open(kPrecisions.begin(), kPrecisions.end());
  std::erase_if(
      open, [&](const Precision& word) { return !unmet_setting(word.key, experiment).empty(); });
  while (true) {
    std::vector<Precision> shortened;
    for (const Precision& word : open) {
      if (search.shorten(word)) shortened.push_back(word);
    }
    if (shortened.empty()) break;
    open = std::move(shortened);
    // Bits that buy next to nothing are better kept, as a margin for other networks.
    constexpr double kLeastGain = 0.02;
    Json point = point_of(search, pdk);
    if (area_saved(points.back(), point) < kLeastGain) break;
    points.push_back(std::move(point));
    chosen = search.best().experiment;
  }
  test_last_point();
  result["settings"] = points.back()["settings"];
  result["area_saved"] = area_saved(points.front(), points.back());
  result["points"] = points;
  return result;
}

}  // namespace neuristor
