#include "model/ir/word_lengths.h"

#include "model/base/error.h"

namespace neuristor {

void check_formats(const WordLengths& formats) {
  if (formats.outflow_shift() < 0) {
    throw Error(
        "fixed.current_frac_bits is {}, expected at most fixed.x_frac_bits + fixed.v_frac_bits "
        "({})",
        formats.current_frac_bits, formats.x_frac_bits + formats.v_frac_bits);
  }
}

}  // namespace neuristor
