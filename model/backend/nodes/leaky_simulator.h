// Runs a graph in float as the core's layers, each of which is one matrix and its leaky neurons.
#pragma once

#include <vector>

#include "model/backend/nodes/leaky_state.h"
#include "model/ir/engine.h"
#include "model/ir/wiring.h"

namespace neuristor {

struct LeakyNetwork {
  int inputs = 0;
  std::vector<LayerWiring> wiring{};
  std::vector<LeakyLayer> layers{};
};

class LeakySimulator final : public Engine {
 public:
  // Borrows both.
  LeakySimulator(const LeakyNetwork& network, const HeldWeights& weights);

  // Throws an Error on an overflow.
  [[nodiscard]] Eigen::MatrixXd run(const Dataset& samples, int first, int count,
                                    const Observer& observer) override;

 private:
  struct Layer {
    Eigen::ArrayXf row_gains, input, output;
    LeakyState neurons{};
  };

  void step_layer(int index, int step);

  const LeakyNetwork& network_;
  MatrixReads reads_;
  RecentOutputs recent_;
  std::vector<Layer> layers_;
  std::vector<SparseVector> rows_;
};

}  // namespace neuristor
