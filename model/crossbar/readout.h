// One layer's tiles as the digital core sees them: DAC codes in, ADC readings out.
#pragma once

#include <memory>
#include <span>
#include <utility>

#include <cstdint>
#include <vector>
#include "model/base/random.h"
#include "model/crossbar/converter.h"
#include "model/crossbar/tiled_matrix.h"
#include "model/simd/sparse_products.h"

namespace neuristor {

// Every pair of columns on every tile has a differential ADC, so an output has one reading for each
// block of rows.
class Readout {
 public:
  // Each row has a DAC step of its own.
  Readout(const TiledMatrix& tiles, const Eigen::ArrayXd& dac_step_mV, double dac_noise_lsb,
          Converter adc_uA);

  // Draws each ADC's offset and gain from `luck`.
  void add_adc_errors(const ConverterSettings& settings, Random luck);

  // From now on, reads these tiles as they are at each read. They must have the same size, and all
  // rows one DAC step.
  void follow(std::shared_ptr<const TiledMatrix> tiles) { tiles_ = std::move(tiles); }

  [[nodiscard]] int inputs() const { return tiles_->inputs; }
  [[nodiscard]] int outputs() const { return tiles_->outputs; }
  [[nodiscard]] int blocks() const;
  [[nodiscard]] int block_rows() const { return tiles_->size.rows; }

  // `adc_steps` gets whole numbers, [block][output]. The caller clips them to the ADC's bits, and
  // so can count that.
  void read(std::span<const SparseEntry> dac_codes, Random& noise,
            std::span<double> adc_steps) const;

 private:
  // In the unit of a conductance times a code. The arrays are outputs by blocks, or empty.
  struct AdcErrors {
    Eigen::ArrayXXf offsets;
    Eigen::ArrayXXf gains;
    float bow = 0;
    float full_scale = 0;
  };

  void distort(int block, std::span<float> currents) const;

  std::shared_ptr<const TiledMatrix> tiles_;
  Eigen::ArrayXd dac_step_mV_;
  AdcErrors adc_errors_;

  float dac_noise_lsb_;
  double steps_per_uS_code_;
  float adc_variance_;  // In (uS times a DAC code) squared.
};

}  // namespace neuristor
