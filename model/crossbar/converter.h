// Signed converters between codes and analog values.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace neuristor {

struct ConverterSettings {
  int dac_bits = 8;
  int adc_bits = 10;
  int calibration_samples = 256;
  double dac_range = 1;  // Times the calibrated range.
  double adc_range = 1;
  double dac_noise_lsb = 0;
  double adc_noise_lsb = 0;
  // The first two are deviations among the ADCs. All have the same nonlinearity, with this peak.
  double adc_offset_lsb = 0;
  double adc_gain_error = 0;
  double adc_inl_lsb = 0;

  [[nodiscard]] bool has_adc_errors() const {
    return adc_offset_lsb > 0 || adc_gain_error > 0 || adc_inl_lsb != 0;
  }
};

// Two's complement codes, with `range` at the highest one.
struct Converter {
  int bits = 0;
  double range = 0;
  double noise_lsb = 0;

  [[nodiscard]] double step() const { return range / static_cast<double>((1 << (bits - 1)) - 1); }

  // The nearest whole number of steps, ties up. It is not yet clipped to `bits`.
  [[nodiscard]] std::int64_t steps_in(double value) const {
    constexpr double kFarOut = 0x1p40;
    return static_cast<std::int64_t>(
        std::floor(std::clamp((value / step()) + 0.5, -kFarOut, kFarOut)));
  }
};

}  // namespace neuristor
