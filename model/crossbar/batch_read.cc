#include "model/crossbar/batch_read.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "model/base/parallel.h"
#include "model/crossbar/nonlinear_cells.h"

namespace neuristor {
namespace {

constexpr int kVectorsTogether = kProductRows * kLanes;

// One thread's share of a BatchRead.
class GroupReader {
 public:
  explicit GroupReader(const BatchRead& read)
      : read_(read),
        width_(static_cast<int>(read.matrix.mean.cols())),
        height_(static_cast<int>(read.matrix.mean.rows())),
        lanes_(width_, kProductRows),
        product_(height_, kProductRows),
        deviations_(height_, kVectorsTogether) {}

  void read(std::size_t first_vector, std::span<const float> inputs, std::span<float> outputs) {
    const auto count = static_cast<int>(inputs.size() / width_);
    const int rows = parts_of(count, kLanes);
    for (int vector = 0; vector < count; ++vector) {
      float* lane = &lanes_.at(0, vector % kLanes, vector / kLanes);
      const float* values = &inputs[static_cast<std::size_t>(vector) * width_];
      for (std::ptrdiff_t input = 0; input < width_; ++input) lane[input * kLanes] = values[input];
    }
    for (int row = 0; row < rows; ++row) {
      static_cast<void>(bent(lanes_.row(row), read_.bend, lanes_.row(row)));
    }
    multiply(read_.matrix.mean, count, outputs.data());
    if (read_.matrix.variance.size() == 0) return;

    for (int row = 0; row < rows; ++row) {
      auto values = Eigen::ArrayXf::Map(lanes_.row(row).data(), std::ssize(lanes_.row(row)));
      values = values.square();
    }
    multiply(read_.matrix.variance, count, deviations_.data());
    deviations_.leftCols(count) = deviations_.leftCols(count).sqrt();
    for (std::size_t vector = 0; vector < inputs.size() / width_; ++vector) {
      gather_above(inputs.subspan(vector * width_, width_), 0, driven_);
      Random stream = read_.noise_of(first_vector + vector);
      ReadGaussians(stream, driven_)
          .add_to(outputs.subspan(vector * height_, height_),
                  std::span(deviations_.data() + (vector * height_), height_));
    }
  }

 private:
  void multiply(const Eigen::MatrixXf& matrix, int count, float* results) {
    multiply_lanes({matrix.data(), height_, width_}, {lanes_}, parts_of(count, kLanes), product_,
                   {lanes_});
    for (int vector = 0; vector < count; ++vector) {
      const float* lane = &product_.at(0, vector % kLanes, vector / kLanes);
      for (std::ptrdiff_t output = 0; output < height_; ++output)
        *results++ = lane[output * kLanes];
    }
  }

  const BatchRead& read_;
  int width_;
  int height_;
  LaneArray lanes_;
  LaneArray product_;
  Eigen::ArrayXXf deviations_;
  SparseVector driven_;
};

}  // namespace

void BatchRead::operator()(std::span<const float> inputs, std::span<float> outputs,
                           int threads) const {
  const std::size_t width = matrix.mean.cols();
  const std::size_t height = matrix.mean.rows();
  const std::size_t vectors = inputs.size() / width;
  std::vector<std::optional<GroupReader>> readers(threads);
  parallel_for(parts_of(static_cast<int>(vectors), kVectorsTogether), threads,
               [&](std::size_t group, int worker) {
                 if (!readers[worker]) readers[worker].emplace(*this);
                 const std::size_t first = group * kVectorsTogether;
                 const std::size_t count = std::min<std::size_t>(kVectorsTogether, vectors - first);
                 readers[worker]->read(first, inputs.subspan(first * width, count * width),
                                       outputs.subspan(first * height, count * height));
               });
}

}  // namespace neuristor
