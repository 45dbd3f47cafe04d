#include "neuristor/crossbar/readout.h"

#include <algorithm>
#include <cmath>

#include "neuristor/base/parallel.h"

namespace neuristor {

Readout::Readout(const TiledMatrix& tiles, Converter dac_mV, Converter adc_uA)
    : uA_per_code_(tiles.transfer_uS * static_cast<float>(dac_mV.step() * 1e-3)),
      variance_per_square_code_(tiles.read_variance_uS2 *
                                static_cast<float>(std::pow(dac_mV.step() * 1e-3, 2))),
      dac_noise_lsb_(static_cast<float>(dac_mV.noise_lsb)),
      adc_uA_(adc_uA) {}

int Readout::blocks() const { return parts_of(inputs(), kTileSize); }

void Readout::read(std::span<const float> dac_codes, Random& noise,
                   std::span<std::int64_t> adc_steps) const {
  Eigen::VectorXf codes = Eigen::VectorXf::Map(dac_codes.data(), inputs());
  if (dac_noise_lsb_ > 0) {
    for (float& code : codes) code += dac_noise_lsb_ * static_cast<float>(noise.normal());
  }
  const double adc_variance_uA2 = std::pow(adc_uA_.noise_lsb * adc_uA_.step(), 2);
  auto reading = adc_steps.begin();
  for (int output = 0; output < outputs(); ++output) {
    for (int first = 0; first < inputs(); first += kTileSize) {
      const auto block = codes.segment(first, std::min(kTileSize, inputs() - first));
      double current_uA = uA_per_code_.row(output).segment(first, block.size()).dot(block);
      double variance_uA2 = adc_variance_uA2;
      if (variance_per_square_code_.size() > 0) {
        variance_uA2 += variance_per_square_code_.row(output)
                            .segment(first, block.size())
                            .dot(block.cwiseAbs2());
      }
      if (variance_uA2 > 0) current_uA += std::sqrt(variance_uA2) * noise.normal();
      *reading++ = adc_uA_.steps_in(current_uA);
    }
  }
}

}  // namespace neuristor
