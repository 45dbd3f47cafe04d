#include "sim/flow/eval/doubts.h"

#include <algorithm>
#include <map>

#include "model/base/statistics.h"
#include "model/base/warning.h"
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

void doubt_programming(const WriteReport& writes) {
  if (2 * writes.missed_cells <= writes.cells) return;
  warn(
      "most cells missed their target: {} of {}; raise programming.max_writes or "
      "programming.tolerance, or check the device's range",
      writes.missed_cells, writes.cells);
}

}  // namespace neuristor
