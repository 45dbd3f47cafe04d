#include "model/events/event_set.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/base/checksum.h"
#include "model/base/error.h"
#include "model/base/warning.h"
#include "model/events/sample_reader.h"
#include "model/events/spool.h"

namespace neuristor {
namespace {

// It is usual to take only the start of each sample, but not so little of it.
void check_coverage(std::span<const SpooledSample> samples, const Binning& binning,
                    const std::string& origin) {
  constexpr std::size_t kOneIn = 20;
  std::size_t binned = 0;
  std::size_t late = 0;
  for (const SpooledSample& sample : samples) {
    binned += sample.binned_events;
    late += sample.late_events;
  }
  if (binned * kOneIn >= binned + late) return;
  warn(
      "{}: only {} of {} events come in the first {} bins of {} ms, and the rest are dropped; "
      "raise events.bin_ms or simulation.steps",
      origin, binned, binned + late, binning.bins, binning.bin_us / 1e3);
}

}  // namespace

struct EventSet::Store {
  Spool spool;
  std::vector<SpooledSample> samples;
  std::vector<int> labels;
};

int EventSet::label(int sample) const { return store_->labels[chosen_[sample]]; }

SpikeTrain EventSet::spikes(int sample) const {
  return store_->spool.read(store_->samples[chosen_[sample]], sensor_);
}

EventSet EventSet::select(std::span<const int> samples) const {
  EventSet part = *this;
  part.chosen_.clear();
  for (const int sample : samples) part.chosen_.push_back(chosen_[sample]);
  return part;
}

std::uint32_t EventSet::checksum() const {
  std::vector<std::int64_t> numbers{height(), width(), store_ ? store_->spool.binning().bins : 0};
  for (const int sample : chosen_) {
    numbers.insert(numbers.end(), {store_->labels[sample], store_->samples[sample].checksum});
  }
  return neuristor::checksum(std::as_bytes(std::span(numbers)));
}

EventSet load_events(const DataSettings& settings, Split split, const Binning& binning,
                     const ReadSettings& reading) {
  const fs::path place = locate_data(settings);
  const std::optional<Catalogue> catalogue = find_events(place, split, settings.test_fraction);
  if (!catalogue) {
    throw Error("{}: holds no event data set; expected {}", place.string(),
                expected_layouts(split));
  }
  auto count = static_cast<int>(catalogue->samples.size());
  if (settings.samples > 0) count = std::min(count, settings.samples);
  EventSet::Store store{Spool(binning), std::vector<SpooledSample>(count), std::vector<int>(count)};
  CaveatTally caveats;
  const Sensor sensor = for_each_sample(*catalogue, count, reading, caveats,
                                        [&](int sample, const Recording& recording, Window window) {
                                          store.samples[sample] =
                                              store.spool.add(recording, window);
                                          store.labels[sample] = catalogue->samples[sample].label;
                                        });
  caveats.warn_of(catalogue->origin);
  check_coverage(store.samples, binning, catalogue->origin);
  EventSet set;
  set.store_ = std::make_shared<const EventSet::Store>(std::move(store));
  set.chosen_.resize(count);
  std::iota(set.chosen_.begin(), set.chosen_.end(), 0);
  set.sensor_ = sensor.pooled(binning.pool);
  return set;
}

}  // namespace neuristor
