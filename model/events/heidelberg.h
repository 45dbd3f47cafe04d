// The HDF5 layout of the Heidelberg spiking data sets, SHD and SSC: many samples in one file.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "model/events/recording.h"
#include "model/hdf5/hdf5_file.h"

namespace neuristor {

// spikes/times in seconds, spikes/units and labels have an element for each sample. extra/keys may
// name the classes.
class HeidelbergFile {
 public:
  // Throws an Error unless the file has that layout.
  explicit HeidelbergFile(Hdf5File file);

  [[nodiscard]] const std::string& name() const { return file_.name(); }
  [[nodiscard]] const std::vector<int>& labels() const { return labels_; }
  // Empty if the file has none.
  [[nodiscard]] std::vector<std::string> class_names() const;

  // One sample at a time is in memory.
  void for_each_recording(std::span<const int> rows, const ReadSettings& settings,
                          const std::function<void(int row, const Recording&)>& visit) const;

 private:
  Hdf5File file_;
  std::vector<int> labels_;
};

}  // namespace neuristor
