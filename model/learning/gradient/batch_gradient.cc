#include "model/learning/gradient/batch_gradient.h"

#include <algorithm>
#include <cstddef>
#include <span>

#include "model/base/error.h"
#include "model/base/parallel.h"

namespace neuristor {

namespace {

// Calls visit(first byte, bytes) for all of a group. A matrix's size comes before its values, so
// that the same walk can fill a group in.
template <typename Visit>
void walk_bytes(GroupGradient& group, std::size_t layers, Visit visit) {
  const auto walk_matrix = [&](Eigen::MatrixXf& matrix) {
    std::array size{matrix.rows(), matrix.cols()};
    visit(size.data(), sizeof size);
    matrix.resize(size[0], size[1]);
    if (matrix.size() > 0) visit(matrix.data(), matrix.size() * sizeof(float));
  };
  visit(&group.loss, sizeof group.loss);
  walk_matrix(group.by_first_drive);
  group.by_weights.resize(layers);
  std::ranges::for_each(group.by_weights, walk_matrix);
}

}  // namespace

BatchGradient::BatchGradient(const NetworkConfig& circuit, const LossSettings& loss, int threads,
                             const Communicator& communicator)
    : circuit_(circuit), loss_(loss), communicator_(communicator), workers_(threads) {
  check_memory(circuit);
}

void BatchGradient::check_memory(const NetworkConfig& circuit) {
  constexpr std::size_t kLimitMiB = 4096;
  if (const std::size_t needed = UnrolledNetwork::memory_bytes(circuit) >> 20; needed > kLimitMiB) {
    throw Error(
        "training needs {} MiB a thread, and the limit is {}; lower simulation.steps or "
        "network.layers",
        needed, kLimitMiB);
  }
}

double BatchGradient::compute(const Weights& weights, const Batch& batch, Weights& gradient) {
  const auto samples = static_cast<int>(batch.labels.size());
  groups_.resize(parts_of(samples, kLanes));
  const std::vector<int> own = communicator_.own_parts(static_cast<int>(groups_.size()));
  parallel_for(
      static_cast<int>(own.size()), static_cast<int>(workers_.size()), [&](int task, int worker) {
        const int group = own[task];
        std::optional<UnrolledNetwork>& network = workers_[worker];
        if (!network) network.emplace(circuit_, loss_);
        if (!batch.chips.empty()) network->vary({circuit_, batch.chips[group]});
        const int first = group * kLanes;
        const int count = std::min(kLanes, samples - first);
        network->differentiate(weights, std::span(batch.inputs).subspan(first, count),
                               std::span(batch.labels).subspan(first, count), groups_[group]);
      });

  if (communicator_.size() > 1) exchange_groups(groups_, weights.size(), communicator_);

  const double scale = 1.0 / samples / circuit_.steps;
  gradient.resize(weights.size());
  if (circuit_.is_dense()) first_layer_gradient(batch, static_cast<float>(scale), gradient[0]);
  for (std::size_t layer = circuit_.is_dense() ? 1 : 0; layer < weights.size(); ++layer) {
    gradient[layer].setZero(weights[layer].rows(), weights[layer].cols());
    for (const GroupGradient& group : groups_) gradient[layer] += group.by_weights[layer];
    gradient[layer] *= static_cast<float>(scale);
  }
  double loss = 0;
  for (const GroupGradient& group : groups_) loss += group.loss;
  return loss * scale;
}

// The groups themselves go round, and not their sums, so that all add them up in the same order.
void exchange_groups(std::span<GroupGradient> groups, std::size_t matrices,
                     const Communicator& communicator) {
  const int count = static_cast<int>(groups.size());
  std::string own;
  for (const int group : communicator.own_parts(count)) {
    walk_bytes(groups[group], matrices, [&](void* first, std::size_t bytes) {
      own.append(static_cast<char*>(first), bytes);
    });
  }
  const std::vector<std::string> messages = communicator.all_gather(own);
  std::vector<std::string_view> unread(messages.begin(), messages.end());
  for (int group = 0; group < count; ++group) {
    std::string_view& message = unread[communicator.owner_of(group)];
    walk_bytes(groups[group], matrices, [&](void* first, std::size_t bytes) {
      message.remove_prefix(message.copy(static_cast<char*>(first), bytes));
    });
  }
}

// by_drive (neurons by frames) times the inputs (frames by inputs), kLanes inputs to a task. The
// frames are those of all the samples; an image is one.
void BatchGradient::first_layer_gradient(const Batch& batch, float scale,
                                         Eigen::MatrixXf& gradient) const {
  const int frames_each = circuit_.frames();
  const int frames = static_cast<int>(batch.labels.size()) * frames_each;
  const int neurons = circuit_.neurons(0);
  const int inputs = circuit_.inputs(0);
  Eigen::MatrixXf by_drive(neurons, frames);
  for (Eigen::Index group = 0; group < std::ssize(groups_); ++group) {
    const Eigen::MatrixXf& part = groups_[group].by_first_drive;
    by_drive.middleCols(group * kLanes * frames_each, part.cols()) = scale * part;
  }
  gradient.resize(neurons, inputs);
  parallel_for(parts_of(inputs, kLanes), static_cast<int>(workers_.size()), [&](int task, int) {
    const int first = task * kLanes;
    const int count = std::min(kLanes, inputs - first);
    LaneArray values(frames);
    LaneArray product(neurons);
    int frame = 0;
    for (const std::vector<float>& sample : batch.inputs) {
      for (std::size_t at = first; at < sample.size(); at += inputs) {
        std::copy_n(&sample[at], count, &values.at(frame++, 0));
      }
    }
    multiply_lanes(view(by_drive), values.row(), product.row());
    gradient.middleCols(first, count) =
        Eigen::Map<Eigen::MatrixXf>(product.row().data(), kLanes, neurons)
            .topRows(count)
            .transpose();
  });
}

}  // namespace neuristor
