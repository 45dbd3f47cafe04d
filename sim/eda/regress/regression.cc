#include "sim/eda/regress/regression.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/eda/lockstep/bench.h"
#include "sim/eda/lockstep/shared_batches.h"
#include "sim/eda/regress/random_case.h"

namespace neuristor {
namespace {

void run_cases(const CoreBuild& build, const std::string& name, const RegressionPlan& plan,
               const std::vector<int>& offsets, const SendResult& send) {
  RandomTiles tiles;
  Bench bench(build, tiles);
  for (const int offset : offsets) {
    BatchPlan batch = random_case(build.variant(), plan.seed, plan.first_case + offset, tiles);
    if (!plan.coverage.empty()) {
      batch.stays_powered = offset != offsets.back();
      batch.coverage_path = plan.coverage / fmt::format("{}-{}.dat", name, offsets.front());
    }
    send(bench.run(batch));
  }
}

void record_waves(const CoreVariant& variant, const RegressionPlan& plan, const CaseResult& shown) {
  const auto build = plan.core.build(variant, wave_format_of(plan.waves->path));
  RandomTiles tiles;
  const BatchPlan batch = random_case(variant, plan.seed, shown.index, tiles);
  replay_with_waves(batch, {.mismatch = shown.mismatch}, *plan.waves, *build, tiles);
}

}  // namespace

std::vector<NamedVariant> regression_variants() {
  const ConverterSettings converters;
  const CoreVariant usual{
      .formats = {}, .dac_bits = converters.dac_bits, .adc_bits = converters.adc_bits};
  const auto learning = [](CoreVariant variant, NeuronKind kind, int lane_bits) {
    variant.neuron_kind = kind;
    variant.has_learner = true;
    variant.lane_bits = lane_bits;
    return variant;
  };
  CoreVariant threshold = learning(usual, NeuronKind::kThreshold, 0);
  threshold.formats = kWidestWords;
  const CoreVariant small{.formats = {7, 2, 10, 6, 4, 4, 4, 12},
                          .dac_bits = 4,
                          .adc_bits = 2,
                          .layer_bits = 1,
                          .row_bits = 8,
                          .address_bits = 5};
  const CoreVariant wide{
      .formats = {12, 8, 24, 16, 16, 14, 18, 20}, .dac_bits = 16, .adc_bits = 16};
  CoreVariant windows = usual;
  windows.has_windows = true;
  CoreVariant leaky = usual;
  leaky.neuron_kind = NeuronKind::kLeaky;
  leaky.formats = kWidestWords;
  leaky.lane_bits = 1;
  CoreVariant rising = usual;
  rising.neuron_kind = NeuronKind::kLeakyRise;
  rising.tile_row_bits = 5;
  CoreVariant large = usual;
  large.layer_bits = 3;
  large.row_bits = 12;
  large.address_bits = 10;
  large.class_bits = 6;
  large.tile_row_bits = 9;
  const CoreVariant tiny{.formats = small.formats,
                         .dac_bits = 2,
                         .adc_bits = 4,
                         .layer_bits = 1,
                         .row_bits = 2,
                         .address_bits = 2,
                         .class_bits = 1,
                         .neuron_kind = NeuronKind::kLeaky,
                         .step_bits = 4,
                         .counter_bits = 8,
                         .row_queue_depth = 2,
                         .spike_queue_depth = 4};
  const auto routed = [](CoreVariant variant, int lane_bits, int grid_bits) {
    variant.lane_bits = lane_bits;
    variant.layer_bits = 3;
    variant.projection_bits = 4;
    variant.delay_bits = 3;
    variant.grid_bits = grid_bits;
    return variant;
  };
  CoreVariant own_synapses = routed(usual, 0, 1);
  own_synapses.has_own_synapses = true;
  own_synapses.formats = wide.formats;
  own_synapses.layer_bits = 2;
  own_synapses.delay_bits = 1;
  CoreVariant carrying = learning(small, NeuronKind::kMif, 2);
  carrying.has_whole_pulses = carrying.has_programmer = true;
  carrying.carry_bits = 4;
  carrying.carry_bank_bits = 4;
  carrying.carry_banks = 13;
  CoreVariant stochastic = threshold;
  stochastic.layer_bits = 1;
  stochastic.row_bits = 6;
  stochastic.address_bits = 5;
  stochastic.class_bits = 2;
  stochastic.has_whole_pulses = true;
  std::vector<NamedVariant> variants{
      {"mif", usual},
      {"threshold", threshold},
      {"mif-learning-small", learning(small, NeuronKind::kMif, 2)},
      {"threshold-small", learning(small, NeuronKind::kThreshold, 3)},
      {"mif-learning-wide", learning(wide, NeuronKind::kMif, 1)},
      {"mif-windows", windows},
      {"leaky", leaky},
      {"leaky-rise", rising},
      {"mif-large", large},
      {"leaky-tiny", tiny},
      {"mif-recurrent", own_synapses},
      {"leaky-graph", routed(leaky, 2, 4)},
      {"threshold-graph", routed(threshold, 1, 3)},
      {"mif-carry", carrying},
      {"threshold-stochastic", stochastic}};
  rising.neuron_kind = NeuronKind::kCustom;
  for (const std::string& model : GoldenStepRegistration::names()) {
    rising.custom_model = model;
    variants.push_back({model, rising});
  }
  return variants;
}

std::vector<CaseResult> run_regression(const NamedVariant& named, const RegressionPlan& plan,
                                       const Progress& progress) {
  const std::unique_ptr<CoreBuild> build = plan.core.build(
      named.variant, plan.coverage.empty() ? Instrument::kNone : Instrument::kCoverage);
  const std::vector<BatchResult> batches = run_shared(
      {plan.cases, plan.processes, plan.communicator, plan.stops_at_failure},
      [&](const std::vector<int>& offsets, const SendResult& send) {
        run_cases(*build, named.name, plan, offsets, send);
      },
      [&](int done) { progress(done, plan.cases); });
  std::vector<CaseResult> results;
  results.reserve(batches.size());
  for (int index = plan.first_case; const BatchResult& batch : batches) {
    results.push_back(
        {index++, batch.cycles, static_cast<int>(batch.decisions.size()), batch.mismatch});
  }
  if (plan.waves && plan.communicator->is_root()) {
    const auto failed = std::ranges::find_if(
        results, [](const CaseResult& result) { return result.mismatch.has_value(); });
    record_waves(named.variant, plan, failed == results.end() ? results.front() : *failed);
  }
  return results;
}

}  // namespace neuristor
