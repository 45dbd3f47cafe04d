// A graph as the core runs it: a chain of dense layers of leaky neurons.
#pragma once

#include "model/backend/fixed/core_program.h"
#include "model/frontend/nir/core_layers.h"

namespace neuristor {

// Throws an Error for an obstacle, or a constant that does not fit its register. `spike_size` is
// the input that a spike makes for the chip's next layer.
[[nodiscard]] CoreProgram quantise(const NodeGraph& graph, const GraphSettings& settings, int steps,
                               const MappedNetwork& chip, const WordLengths& formats,
                               const ConverterSettings& converters, double spike_size = 1);

// The column current for a 1 in the product of the layer's weights and its inputs.
[[nodiscard]] double uA_per_drive(const MappedLayer& layer);
// What an LSB of the last layer's output stands for, if that is its membrane.
[[nodiscard]] double output_step(const CoreProgram& program);

// From the outputs of the program's last layer to those of the graph.
[[nodiscard]] Eigen::MatrixXf decode_response(const NodeGraph& graph, const CoreProgram& program,
                                              const Eigen::MatrixXf& words);

}  // namespace neuristor
