// One read of a matrix whose entries are noisy, with the Gaussians that it needs at vector speed.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <span>

#include "model/base/random.h"
#include "model/simd/sparse_products.h"

namespace neuristor {

// Gaussians for one read. They are runs from one fixed table, at places that follow from the stream
// and from the values on the rows. So samples can share a stream and still get noise of their own.
class ReadGaussians {
 public:
  ReadGaussians(Random& stream, std::span<const SparseEntry> rows);

  // values += deviation * (a new Gaussian for each).
  void add_to(std::span<float> values, std::span<const float> deviations);

 private:
  std::uint64_t state_;
};

// Outputs by inputs. `variance` is empty if the entries have no noise.
struct NoisyMatrix {
  const Eigen::MatrixXf& mean;
  const Eigen::MatrixXf& variance;

  // The entries' independent errors add up to one Gaussian for each output, so that is what is
  // drawn. `output_variance` is added to its variance.
  void read(std::span<const SparseEntry> rows, float output_variance, ReadGaussians& gaussians,
            std::span<float> outputs) const;
};

}  // namespace neuristor
