// How cells change after they are written, in either direction, by their age and their state.
#pragma once

#include <span>

namespace neuristor {

// A view of device.relaxation. Each row has an age in s, a conductance as written in uS, and the
// quantiles of its change in uS at evenly spaced normal scores. Rows are in the order of their
// ages, and then of their conductances.
class Relaxation {
 public:
  static constexpr int kQuantiles = 13;
  static constexpr double kWidestScore = 3;
  static constexpr int kRowSize = 2 + kQuantiles;

  // Borrows the table.
  explicit Relaxation(std::span<const double> table) : table_(table) {}

  // Throws an Error if it is not such a table. The others need one that is not empty.
  void check() const;

  [[nodiscard]] static double score_of(int quantile) {
    return kWidestScore * ((2.0 * quantile / (kQuantiles - 1)) - 1);
  }

  // A cell keeps its score, which is a standard normal, at every age. It is linear between the
  // rows, in the logarithm of the age, and level beyond them.
  [[nodiscard]] double relaxed_uS(double written_uS, double age_s, double score) const;

  struct Moments {
    double mean_uS = 0;
    double variance_uS2 = 0;
  };
  // Of relaxed_uS(), over all cells.
  [[nodiscard]] Moments moments(double written_uS, double age_s) const;

  [[nodiscard]] int rows() const { return static_cast<int>(table_.size()) / kRowSize; }
  [[nodiscard]] double age_s(int row) const { return cell(row, 0); }
  [[nodiscard]] double written_uS(int row) const { return cell(row, 1); }

 private:
  [[nodiscard]] double cell(int row, int column) const { return table_[(row * kRowSize) + column]; }
  // Among the rows of the same age as this one.
  [[nodiscard]] double change_uS(int row, double from_uS, double score) const;

  std::span<const double> table_;
};

}  // namespace neuristor
