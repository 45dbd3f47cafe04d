#include "sim/flow/eval/doubts.h"

#include <algorithm>
#include <map>

#include "model/base/statistics.h"
#include "model/base/warning.h"
#include "model/crossbar/bare_array.h"
#include "model/device/relaxation.h"
#include "model/ir/engine.h"

namespace neuristor {

double commonest_share(std::span<const int> labels) {
  std::map<int, int> counts;
  int most = 0;
  for (const int label : labels) most = std::max(most, label == kNoLabel ? 0 : ++counts[label]);
  return most / std::max(1.0, static_cast<double>(std::ssize(labels) -
                                                  std::ranges::count(labels, kNoLabel)));
}

bool beats_commonest(double accuracy, int samples, double share) {
  return estimate_proportion(accuracy, samples).low > share;
}

bool doubt_accuracy(Level level, std::span<const int> classes, std::vector<int> labels,
                    int samples) {
  labels.resize(classes.size());
  if (classes.empty()) return false;
  const double accuracy = score_of(classes, labels).accuracy();
  const double share = commonest_share(labels);
  if (samples == 0 || samples > std::ssize(classes)) samples = static_cast<int>(classes.size());
  // Right answers on samples of one class are all that could be asked for.
  if (accuracy == 1 && share == 1) return false;
  if (beats_commonest(accuracy, samples, share)) return false;
  warn(
      "the {} accuracy, {:.1f}%, is no better than always answering the commonest class, {:.1f}%{}",
      name_of(level), 100 * accuracy, 100 * share,
      accuracy > share ? fmt::format(", within the sampling error of {} samples", samples) : "");
  return true;
}

// A trained network may miss a sample now and then.
void doubt_silence(Level level, std::int64_t silent_samples, std::int64_t samples,
                   std::string_view symptom, std::string_view advice) {
  constexpr int kNotable = 20;
  if (kNotable * silent_samples <= samples) return;
  warn("{} in {} of {} samples at the {} level, so their class means nothing{}", symptom,
       silent_samples, samples, name_of(level), advice);
}

void doubt_cells(const MappedNetwork& chip, const TileSettings& settings) {
  const Imperfections& faults = settings.device.imperfections;
  if (const Relaxation table(faults.relaxation); table.rows() > 0) {
    const int last = table.rows() - 1;
    const ConductanceRange measured{table.written_uS(0), table.written_uS(last)};
    const double margin_uS = measured.span_uS() / 5;
    if (settings.g_min_uS < measured.low_uS - margin_uS ||
        settings.g_max_uS > measured.high_uS + margin_uS) {
      warn(
          "relaxation was measured from about {:.3g} to {:.3g} uS, and cells beyond that are taken "
          "to relax as the nearest "
          "do; set tiles.g_min_uS and tiles.g_max_uS, which are {:g} and {:g}",
          measured.low_uS, measured.high_uS, settings.g_min_uS, settings.g_max_uS);
    }
    if (faults.age_s > table.age_s(last) || faults.age_s < table.age_s(0)) {
      warn(
          "device.age_s is {:g}, but relaxation was measured from {:g} to {:g} s, so the nearest "
          "age is used",
          faults.age_s, table.age_s(0), table.age_s(last));
    }
  }
  if (faults.iv_V == 0 || settings.wires.is_ideal()) return;
  constexpr double kNotable = 0.01;
  for (int index = 0; const MappedLayer& layer : chip.layers) {
    if (const double error = error_of_bent_rows(layer.tiles, settings, layer.dac_range_mV);
        error > kNotable) {
      warn(
          "layer {}: with rows of up to {:.3g} mV, its nonlinear cells and their wires are "
          "simulated to only {:.2g}%; vmm and "
          "export --to spice are exact",
          index, layer.dac_range_mV, 100 * error);
    }
    ++index;
  }
}

void doubt_programming(const WriteReport& writes) {
  if (2 * writes.missed_cells <= writes.cells) return;
  warn(
      "most cells missed their target: {} of {}; raise programming.max_writes or "
      "programming.tolerance, or check the device's range",
      writes.missed_cells, writes.cells);
}

}  // namespace neuristor
