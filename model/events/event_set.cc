#include "neuristor/events/event_set.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "neuristor/base/checksum.h"
#include "neuristor/base/error.h"
#include "neuristor/base/parallel.h"
#include "neuristor/events/sample_reader.h"
#include "neuristor/events/spool.h"

namespace neuristor {

struct EventSet::Store {
  Spool spool;
  std::vector<SpooledSample> samples;
  std::vector<int> labels;
};

int EventSet::label(int sample) const { return store_->labels[chosen_[sample]]; }

SpikeTrain EventSet::spikes(int sample) const {
  return store_->spool.read(store_->samples[chosen_[sample]], {width_, height_});
}

EventSet EventSet::select(std::span<const int> samples) const {
  EventSet part = *this;
  part.chosen_.clear();
  for (const int sample : samples) part.chosen_.push_back(chosen_[sample]);
  return part;
}

std::uint32_t EventSet::checksum() const {
  std::vector<std::int64_t> numbers{height_, width_, store_ ? store_->spool.binning().bins : 0};
  for (const int sample : chosen_) {
    numbers.insert(numbers.end(), {store_->labels[sample], store_->samples[sample].checksum});
  }
  return neuristor::checksum(std::as_bytes(std::span(numbers)));
}

EventSet load_events(const DataSettings& settings, Split split, const Binning& binning) {
  const fs::path place = locate_data(settings);
  const std::optional<Catalogue> catalogue = find_events(place, split);
  if (!catalogue) {
    throw Error("{}: holds no event data set; expected {}", place.string(),
                expected_layouts(split));
  }
  auto count = static_cast<int>(catalogue->samples.size());
  if (settings.samples > 0) count = std::min(count, settings.samples);
  EventSet::Store store{Spool(binning), std::vector<SpooledSample>(count), std::vector<int>(count)};
  const Sensor sensor = for_each_sample(
      *catalogue, count, [&](int sample, const Recording& recording, Window window) {
        store.samples[sample] = store.spool.add(recording, window);
        store.labels[sample] = catalogue->samples[sample].label;
      });
  EventSet set;
  set.store_ = std::make_shared<const EventSet::Store>(std::move(store));
  set.chosen_.resize(count);
  std::iota(set.chosen_.begin(), set.chosen_.end(), 0);
  set.height_ = parts_of(sensor.height, binning.pool);
  set.width_ = parts_of(sensor.width, binning.pool);
  return set;
}

}  // namespace neuristor
