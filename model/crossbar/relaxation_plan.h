// Where to write cells so that, once they have relaxed, they are as near their targets as they can
// be.
#pragma once

#include <vector>

#include "model/crossbar/tile_settings.h"

namespace neuristor {

// It knows the measured table and the age, and nothing of any one cell.
class RelaxationPlan {
 public:
  [[nodiscard]] static bool is_wanted(const TileSettings& settings) {
    return settings.programming.compensate_drift &&
           !settings.device.imperfections.relaxation.empty();
  }

  explicit RelaxationPlan(const TileSettings& settings);

  // The same, but for its range, which is what the mean of a relaxed cell can be.
  [[nodiscard]] const TileSettings& relaxed_settings() const { return relaxed_; }
  // Of the pairs in that range which hold the difference, the one that scatters least.
  [[nodiscard]] CellPair pair_for(double difference_uS) const;
  // What relaxes to this mean.
  [[nodiscard]] double to_write_uS(double relaxed_uS) const;
  [[nodiscard]] double mean_uS(double written_uS) const;

 private:
  TileSettings relaxed_;
  ConductanceRange written_;
  // Each has evenly spaced points: of the written range, the relaxed range, and the differences.
  std::vector<double> means_uS_;
  std::vector<double> writes_uS_;
  std::vector<double> lower_cells_uS_;
};

}  // namespace neuristor
