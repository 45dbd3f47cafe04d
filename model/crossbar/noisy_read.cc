#include "model/crossbar/noisy_read.h"

#include <Eigen/Core>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace neuristor {
namespace {

constexpr int kPlaceBits = 14;
constexpr std::size_t kRun = 256;

// Its mean is exactly 0 and its variance exactly 1, so that no error adds up over many reads.
const Eigen::ArrayXf& gaussian_table() {
  static const Eigen::ArrayXf table = [] {
    Random random(0, StreamId::kReadNoise);
    Eigen::ArrayXd drawn(1 << kPlaceBits);
    for (double& value : drawn) value = random.normal();
    drawn -= drawn.mean();
    drawn /= std::sqrt(drawn.square().mean());
    Eigen::ArrayXf ring(drawn.size() + kRun);
    ring << drawn.cast<float>(), drawn.head(kRun).cast<float>();
    return ring;
  }();
  return table;
}

constexpr std::uint64_t stir(std::uint64_t bits) {
  return (bits ^ (bits >> 29)) * 0x9E3779B97F4A7C15;
}

}  // namespace

ReadGaussians::ReadGaussians(Random& stream, std::span<const SparseEntry> rows)
    : state_(stream.bits()) {
  for (const SparseEntry row : rows) state_ += stir(std::bit_cast<std::uint64_t>(row));
}

void ReadGaussians::add_to(std::span<float> values, std::span<const float> deviations) {
  for (std::size_t first = 0; first < values.size(); first += kRun) {
    const auto count = static_cast<Eigen::Index>(std::min(kRun, values.size() - first));
    const auto place = static_cast<Eigen::Index>(stir(stir(++state_)) >> (64 - kPlaceBits));
    Eigen::ArrayXf::Map(&values[first], count) +=
        Eigen::ArrayXf::Map(&deviations[first], count) * gaussian_table().segment(place, count);
  }
}

void NoisyMatrix::read(std::span<const SparseEntry> rows, float output_variance,
                       ReadGaussians& gaussians, std::span<float> outputs) const {
  const auto height = static_cast<int>(mean.rows());
  const auto width = static_cast<int>(mean.cols());
  multiply_sparse({mean.data(), height, width}, rows, outputs);
  const bool has_noisy_rows = variance.size() > 0 && !rows.empty();
  if (!has_noisy_rows && output_variance == 0) return;

  thread_local std::vector<float> deviations;
  deviations.assign(height, 0);
  if (has_noisy_rows) multiply_sparse_squares({variance.data(), height, width}, rows, deviations);
  auto array = Eigen::ArrayXf::Map(deviations.data(), height);
  array = (array + output_variance).sqrt();
  gaussians.add_to(outputs.first(height), deviations);
}

}  // namespace neuristor
