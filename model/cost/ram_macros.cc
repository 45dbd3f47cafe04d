#include "model/cost/ram_macros.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/base/parallel.h"

namespace neuristor {

std::vector<RamMacro> RamModel::macros(bool is_slow) const {
  constexpr int kWidest = 32;
  constexpr double kQuickWords = 256;
  std::vector<RamMacro> all;
  for (int words = 64; words <= 1024; words *= 2) {
    const double depth = column_share + ((1 - column_share) * words * kWidest / reference_bits);
    const double slowing =
        std::max(1.0, std::pow(words / kQuickWords, 0.25)) * (is_slow ? slow_factor : 1);
    for (int bits = 8; bits <= kWidest; bits += 2) {
      all.push_back({fmt::format("neuristor_ram_{}x{}", words, bits), words, bits,
                     (words * bits * bit_um2) + (bits * column_um2) + (words * row_um2) + fixed_um2,
                     (bits + control_bits) * bit_access_pJ * depth,
                     words * bits * bit_leakage_pW * 1e-9, access_ns * slowing});
    }
  }
  return all;
}

RamCatalogue::RamCatalogue(std::vector<RamMacro> macros, double clock_MHz)
    : macros_(std::move(macros)) {
  constexpr double kShareOfPeriod = 0.55;  // The rest is for the logic that takes the word.
  constexpr double kAsQuick = 1.1;
  const double quickest_ns = std::ranges::min(macros_, {}, &RamMacro::access_ns).access_ns;
  const double limit_ns = std::max(kShareOfPeriod * 1e3 / clock_MHz, kAsQuick * quickest_ns);
  std::erase_if(macros_, [&](const RamMacro& macro) { return macro.access_ns > limit_ns; });
  const std::int64_t deepest = std::ranges::max(macros_, {}, &RamMacro::words).words;
  bank_words_ = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(deepest)));
}

// Some copies of one macro, and one more for the bits that they leave.
std::vector<RamMacro> RamCatalogue::bank(std::int64_t words, int bits) const {
  std::vector<RamMacro> best;
  double least = INFINITY;
  for (const RamMacro& last : macros_) {
    for (const RamMacro& first : macros_) {
      if (std::min(first.words, last.words) < words) continue;
      const int copies = parts_of(std::max(0, bits - last.bits), first.bits);
      const double product = ((copies * first.area_um2) + last.area_um2) *
                             ((copies * first.access_pJ) + last.access_pJ);
      if (product >= least || copies * first.bits >= bits) continue;
      least = product;
      best.assign(copies, first);
      best.push_back(last);
    }
  }
  return best;
}

RamMacro RamCatalogue::whole(std::int64_t words, int bits) const {
  const double banks = std::ceil(static_cast<double>(words) / static_cast<double>(bank_words_));
  RamMacro sum{.name = {}, .words = words, .bits = bits};
  for (const RamMacro& macro : bank(std::min(words, bank_words_), bits)) {
    sum.area_um2 += banks * macro.area_um2;
    sum.leakage_mW += banks * macro.leakage_mW;
    sum.access_pJ += macro.access_pJ;
    sum.access_ns = std::max(sum.access_ns, macro.access_ns);
  }
  return sum;
}

}  // namespace neuristor
