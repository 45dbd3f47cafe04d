#include "neuristor/regress/regression.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "neuristor/cosim/bench.h"
#include "neuristor/cosim/subprocess.h"
#include "neuristor/regress/random_case.h"

namespace neuristor {
namespace {

void run_share(const CoreBuild& build, const std::string& name, const RegressionPlan& plan,
               int worker, const Worker::Send& send) {
  RandomTiles tiles;
  Bench bench(build, tiles);
  for (int offset = worker; offset < plan.cases; offset += plan.processes) {
    BatchPlan batch = random_case(build.variant(), plan.seed, plan.first_case + offset, tiles);
    if (!plan.coverage.empty()) {
      batch.stays_powered = offset + plan.processes < plan.cases;
      batch.coverage_path = plan.coverage / fmt::format("{}-{}.dat", name, worker);
    }
    send(pack(bench.run(batch)));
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
  threshold.formats = kWidestFormats;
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
  return {{"mif", usual},
          {"threshold", threshold},
          {"mif-learning-small", learning(small, NeuronKind::kMif, 2)},
          {"threshold-small", learning(small, NeuronKind::kThreshold, 3)},
          {"mif-learning-wide", learning(wide, NeuronKind::kMif, 1)},
          {"mif-windows", windows}};
}

std::vector<CaseResult> run_regression(const NamedVariant& named, const RegressionPlan& plan,
                                       const Progress& progress) {
  const std::unique_ptr<CoreBuild> build = plan.core.build(
      named.variant, plan.coverage.empty() ? Instrument::kNone : Instrument::kCoverage);
  std::deque<Worker> workers;
  for (int worker = 0; worker < std::min(plan.processes, plan.cases); ++worker) {
    workers.emplace_back(
        [&](const Worker::Send& send) { run_share(*build, named.name, plan, worker, send); });
  }
  std::vector<CaseResult> results;
  for (int offset = 0; offset < plan.cases; ++offset) {
    const BatchResult batch = unpack(workers[offset % plan.processes].receive());
    results.push_back({plan.first_case + offset, batch.cycles,
                       static_cast<int>(batch.decisions.size()), batch.mismatch});
    progress(offset + 1, plan.cases);
    if (batch.mismatch && plan.stops_at_failure) break;
  }
  if (plan.waves) {
    const auto failed = std::ranges::find_if(
        results, [](const CaseResult& result) { return result.mismatch.has_value(); });
    record_waves(named.variant, plan, failed == results.end() ? results.front() : *failed);
  }
  return results;
}

}  // namespace neuristor
