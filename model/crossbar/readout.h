// One layer's tiles as the digital core sees them: DAC codes in, ADC readings out.
#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <span>

#include "neuristor/base/random.h"
#include "neuristor/crossbar/converter.h"
#include "neuristor/crossbar/tiled_matrix.h"

namespace neuristor {

// Every pair of columns on every tile has a differential ADC, so an output has one reading for each
// block of 128 rows.
class Readout {
 public:
  Readout(const TiledMatrix& tiles, Converter dac_mV, Converter adc_uA);

  [[nodiscard]] int inputs() const { return static_cast<int>(uA_per_code_.cols()); }
  [[nodiscard]] int outputs() const { return static_cast<int>(uA_per_code_.rows()); }
  [[nodiscard]] int blocks() const;

  // `adc_steps` is [output][block]. The caller clips them to the ADC's bits, and so can count that.
  void read(std::span<const float> dac_codes, Random& noise,
            std::span<std::int64_t> adc_steps) const;

 private:
  using Rows = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  Rows uA_per_code_;
  Rows variance_per_square_code_;  // In uA^2. Empty without read noise.
  float dac_noise_lsb_;
  Converter adc_uA_;
};

}  // namespace neuristor
