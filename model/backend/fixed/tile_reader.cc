#include "model/backend/fixed/tile_reader.h"

#include <Eigen/Core>
#include <span>

namespace neuristor {

TileReader::TileReader(const CoreProgram& program, int layer)
    : program_(program),
      layer_(layer),
      noise_(program.noise_of(layer)),
      readings_(program.layers[layer].readout.outputs() * program.layers[layer].readout.blocks()) {}

void TileReader::read(std::span<const SparseEntry> dac_codes, WordRow& sums, SignalRanges& ranges) {
  const ProgramLayer& layer = program_.layers[layer_];
  layer.readout.read(dac_codes, noise_, readings_.words());
  saturate_row(readings_, program_.adc_bits, ranges[Signal::kAdc]);
  const auto by_block = Eigen::MatrixXd::Map(readings_.data(), sums.size(), layer.readout.blocks());
  auto total = Eigen::VectorXd::Map(sums.data(), sums.size());
  total = by_block.col(0);
  for (int block = 1; block < by_block.cols(); ++block) total += by_block.col(block);
  scale_row(sums, layer.input_scale, sums);
}

}  // namespace neuristor
