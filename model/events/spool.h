// Binned samples in a temporary file that has no name, so that nothing is left behind.
#pragma once

#include <cstddef>
#include <cstdint>

#include "model/base/files.h"
#include "model/data/spike_train.h"
#include "model/events/event_settings.h"
#include "model/events/label_files.h"
#include "model/events/recording.h"

namespace neuristor {

struct SpooledSample {
  std::int64_t offset = 0;
  std::size_t words = 0;
  std::uint32_t checksum = 0;
  std::size_t binned_events = 0;
  std::size_t late_events = 0;  // In the window, but after the last bin.
};

class Spool {
 public:
  // Throws an Error if the binning is out of range.
  explicit Spool(const Binning& binning);

  [[nodiscard]] const Binning& binning() const { return binning_; }

  // Bins count from the start of the window. What comes after the last bin is dropped.
  [[nodiscard]] SpooledSample add(const Recording& recording, Window window);

  // Keeps no position in the file, so threads and forked processes can read at once.
  [[nodiscard]] SpikeTrain read(const SpooledSample& sample, Sensor pooled) const;

 private:
  Binning binning_;
  fs::path folder_ = fs::temp_directory_path();
  FileDescriptor file_;
  std::int64_t bytes_ = 0;
};

}  // namespace neuristor
