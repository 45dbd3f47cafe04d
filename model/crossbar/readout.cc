#include "neuristor/crossbar/readout.h"

#include <algorithm>

#include "neuristor/base/parallel.h"

namespace neuristor {

Readout::Readout(const TiledMatrix& tiles, Converter dac_mV, Converter adc_uA)
    : uA_per_code_(tiles.transfer_uS() * static_cast<float>(dac_mV.step() * 1e-3)),
      adc_uA_(adc_uA) {}

int Readout::blocks() const { return parts_of(inputs(), kTileSize); }

void Readout::read(std::span<const float> dac_codes, std::span<std::int64_t> adc_steps) const {
  const Eigen::Map<const Eigen::VectorXf> codes(dac_codes.data(), inputs());
  auto reading = adc_steps.begin();
  for (int output = 0; output < outputs(); ++output) {
    for (int first = 0; first < inputs(); first += kTileSize) {
      const int rows = std::min(kTileSize, inputs() - first);
      *reading++ = adc_uA_.steps_in(
          uA_per_code_.row(output).segment(first, rows).dot(codes.segment(first, rows)));
    }
  }
}

}  // namespace neuristor
