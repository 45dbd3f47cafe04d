#include "model/backend/fixed/curves.h"

#include <cmath>
#include <cstdlib>

namespace neuristor {
namespace {

struct TableShape {
  int int_bits;
  int frac_bits;
  int segment_bits;
  int value_bits;
};

CurveTable tabulate(TableShape shape, double (*divisor)(double)) {
  CurveTable table{.knots = {}, .offset_bits = shape.frac_bits - shape.segment_bits};
  for (int knot = 0; knot <= 1 << (shape.int_bits + shape.segment_bits); ++knot) {
    const double position = std::ldexp(knot, -shape.segment_bits);
    table.knots.push_back(std::llround(std::ldexp(1, shape.value_bits) / divisor(position)));
  }
  return table;
}

}  // namespace

FixedSigmoid::FixedSigmoid(int bits)
    : bits_(bits),
      lower_tail_(tabulate({.int_bits = spec::kSigmoidIntBits,
                            .frac_bits = bits - 2,
                            .segment_bits = (bits - 5) / 2,
                            .value_bits = bits},
                           [](double z) { return 1 + std::exp(z); })) {}

Word FixedSigmoid::operator()(Word z) const {
  const Word furthest = power_of_2(spec::kSigmoidIntBits + bits_ - 2) - 1;
  const Word tail = lower_tail_.at(std::min(std::abs(z), furthest));
  return z < 0 ? tail : power_of_2(bits_) - tail;
}

CurveTable reciprocal_table(int bits) {
  return tabulate({.int_bits = 0, .frac_bits = bits, .segment_bits = bits / 2, .value_bits = bits},
                  [](double p) { return 1 + p; });
}

NeuronTables::NeuronTables(const WordLengths& formats, const NeuronConstants& constants) {
  const FixedSigmoid sigmoid(formats.sigmoid_bits);
  const int z_shift = formats.v_frac_bits + formats.coefficient_bits - formats.z_frac_bits();
  const Word v_limit = power_of_2(formats.v_bits() - 1);
  switching.reserve(2 * v_limit);
  for (Word v = -v_limit; v < v_limit; ++v) {
    const Word z = round_shift(v * constants.slope, z_shift);
    Switching& entry = switching.emplace_back();
    for (const int k : {0, 1}) {
      entry.on[k] = static_cast<std::int32_t>(sigmoid(z - constants.on[k]));
      entry.on_and_off[k] = static_cast<std::int32_t>(entry.on[k] + sigmoid(constants.off[k] - z));
    }
  }
  const CurveTable reciprocal = reciprocal_table(formats.reciprocal_bits);
  for (Word fraction = 0; fraction < power_of_2(formats.reciprocal_bits); ++fraction) {
    reciprocals.push_back(static_cast<double>(reciprocal.at(fraction)));
  }
}

}  // namespace neuristor
