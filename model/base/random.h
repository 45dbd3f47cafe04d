// Counter-based random numbers: a value depends on what it is for, never on who asked first.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace neuristor {

// Each use has its own stream. The numbers are part of every stored result: only append.
enum class StreamId : std::uint8_t {
  kInitialWeights,
  kValidationSplit,
  kEpochOrder,
  kImageShift,
  kStalls,
  kPowerUpState,
  kCellEvents,
  kCellStep,
  kCellDrift,
  kCellEndurance,
  kCellStuck,
  kReadNoise,
  kTrainingNoise,
  kLearningPulses,
  kFeedback,
  kRegression,
  kStandInInput,
  kDelays,
  kCoding,
  kRule,
  kTestSplit,
  kAugmentation,
  kCellRange,
  kCellRelaxation,
  kAdcErrors,
  kChipNeurons,
  kTrainingNeurons,
  kDither,
};

// The Philox stream named by a seed, a purpose and up to three indices.
class Random {
 public:
  Random(std::uint64_t seed, StreamId stream_id, std::array<std::uint64_t, 3> indices = {});

  [[nodiscard]] std::uint64_t bits();
  // In [0, 1).
  [[nodiscard]] double uniform();
  // With mean 0 and standard deviation 1.
  [[nodiscard]] double normal();
  // The same numbers as so many calls of normal(), sooner.
  void fill_normal(std::span<double> values);
  // In [lowest, highest].
  [[nodiscard]] int integer(int lowest, int highest);
  // 0 to count - 1 in random order. Unlike std::shuffle, the same with every standard library.
  [[nodiscard]] std::vector<int> permutation(int count);

 private:
  std::array<std::uint64_t, 2> key_;
  std::array<std::uint64_t, 4> counter_;
  std::array<std::uint64_t, 4> block_{};
  int unused_in_block_ = 0;
  std::optional<double> spare_normal_;
};

// A random factor that is always positive, with mean 1 and standard deviation `spread`.
class LogNormal {
 public:
  explicit LogNormal(double spread)
      : variance_(std::log1p(spread * spread)), deviation_(std::sqrt(variance_)) {}

  [[nodiscard]] double operator()(Random& random) const {
    return variance_ == 0 ? 1 : std::exp((deviation_ * random.normal()) - (variance_ / 2));
  }

 private:
  double variance_;
  double deviation_;
};

}  // namespace neuristor
