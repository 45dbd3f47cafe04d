#include "model/backend/fixed/signal_ranges.h"

#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

struct SignalFormat {
  Signal signal;
  const char* name;
  int bits;
  double step;
  bool is_signed = true;
};

std::vector<SignalFormat> formats_of(const CoreProgram& program, const ProgramLayer& layer) {
  const WordLengths& formats = program.formats;
  const double v_step = std::ldexp(1, -formats.v_frac_bits);
  if (program.threshold) {
    const double trace_step = std::ldexp(1, -formats.current_frac_bits);
    return {
        {Signal::kA, "q", formats.current_bits(), trace_step},
        {Signal::kCurrent, "p", formats.current_bits(), trace_step},
        {Signal::kDac, "dac_mV", program.dac_bits, layer.dac_step_mV},
        {Signal::kAdc, "adc_uA", program.adc_bits, layer.adc_step_uA},
        {Signal::kInput, "drive", formats.v_bits(), v_step},
        {Signal::kV, "u", formats.v_bits(), v_step},
        {Signal::kX1, "r", formats.v_bits(), v_step},
    };
  }
  if (!layer.leaky.empty()) {
    return {
        {Signal::kDac, "dac_mV", program.dac_bits, layer.dac_step_mV},
        {Signal::kAdc, "adc_uA", program.adc_bits, layer.adc_step_uA},
        {Signal::kInput, "drive", formats.current_bits(), layer.membrane_step},
        {Signal::kA, "current", formats.current_bits(), layer.membrane_step},
        {Signal::kCurrent, "membrane", formats.current_bits(), layer.membrane_step},
        {Signal::kV, "after_reset", formats.current_bits(), layer.membrane_step},
    };
  }
  const double x_step = std::ldexp(1, -formats.x_frac_bits);
  return {
      {Signal::kDac, "dac_mV", program.dac_bits, layer.dac_step_mV},
      {Signal::kAdc, "adc_uA", program.adc_bits, layer.adc_step_uA},
      {Signal::kInput, "input_uA", formats.current_bits(), program.current_step_uA},
      {Signal::kA, "a_uA", formats.current_bits(), program.current_step_uA},
      {Signal::kCurrent, "current_uA", formats.current_bits(), program.current_step_uA},
      {Signal::kX1, "x1", formats.x_frac_bits, x_step, false},
      {Signal::kX2, "x2", formats.x_frac_bits, x_step, false},
      {Signal::kV, "v_mV", formats.v_bits(), v_step},
  };
}

}  // namespace

void SignalRanges::merge(const SignalRanges& other) {
  for (int signal = 0; signal < kSignalCount; ++signal) {
    SignalRange& range = of_signal[signal];
    range.lowest = std::min(range.lowest, other.of_signal[signal].lowest);
    range.highest = std::max(range.highest, other.of_signal[signal].highest);
    range.saturations += other.of_signal[signal].saturations;
  }
}

std::vector<SignalReport> report_signals(const CoreProgram& program,
                                         const std::vector<SignalRanges>& layers) {
  std::vector<SignalReport> reports;
  for (int layer = 0; layer < std::ssize(layers); ++layer) {
    for (const SignalFormat& format : formats_of(program, program.layers[layer])) {
      const SignalRange& range = layers[layer].of_signal[static_cast<int>(format.signal)];
      if (range.lowest > range.highest) continue;
      reports.push_back({
          .layer = layer,
          .name = format.name,
          .bits = format.bits,
          .lowest = range.lowest * format.step,
          .highest = range.highest * format.step,
          .limit = std::ldexp(format.step, format.bits - (format.is_signed ? 1 : 0)),
          .saturations = range.saturations,
          .step = format.step,
      });
    }
  }
  return reports;
}

}  // namespace neuristor
