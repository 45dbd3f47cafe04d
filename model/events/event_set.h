// A split of an event data set, binned. Only an index is in memory.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "model/data/image_folder.h"
#include "model/data/spike_train.h"
#include "model/events/event_settings.h"

namespace neuristor {

// Copies share the samples. Safe to read from several threads, and from a forked process.
class EventSet {
 public:
  [[nodiscard]] int size() const { return static_cast<int>(chosen_.size()); }
  // After pooling.
  [[nodiscard]] int height() const { return sensor_.height; }
  [[nodiscard]] int width() const { return sensor_.width; }
  [[nodiscard]] int polarities() const { return sensor_.polarities; }
  [[nodiscard]] int inputs() const { return sensor_.inputs(); }

  [[nodiscard]] int label(int sample) const;
  // It has as many bins as the set was loaded with, however short the sample.
  [[nodiscard]] SpikeTrain spikes(int sample) const;

  [[nodiscard]] EventSet select(std::span<const int> samples) const;

  // Tells one set from another.
  [[nodiscard]] std::uint32_t checksum() const;

 private:
  friend EventSet load_events(const DataSettings& settings, Split split, const Binning& binning,
                              const ReadSettings& reading);
  struct Store;

  std::shared_ptr<const Store> store_;
  std::vector<int> chosen_;
  Sensor sensor_;
};

// The classes come mixed, in the same order from a folder as from its archive.
[[nodiscard]] EventSet load_events(const DataSettings& settings, Split split,
                                   const Binning& binning, const ReadSettings& reading = {});

}  // namespace neuristor
