// RAM macros with a read port and a write port, and how the core's RAMs are made of them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace neuristor {

// The part of its place in a core that a macro fills. The rest is channels for its wires.
inline constexpr double kMacroUtilisation = 0.85;

struct RamMacro {
  std::string name;
  std::int64_t words = 0;
  int bits = 0;
  double area_um2 = 0;
  double access_pJ = 0;  // The mean of a read and a write.
  double leakage_mW = 0;
  double access_ns = 0;  // In the corner that is timed.
};

struct RamModel {
  double bit_um2 = 0;
  double column_um2 = 0;
  double row_um2 = 0;
  double fixed_um2 = 0;
  double bit_access_pJ = 0;  // In a macro of `reference_bits`, at the widest.
  double reference_bits = 0;
  double column_share = 0;  // The part of that which does not grow with the words.
  double control_bits = 0;  // An access takes as much as so many more bits would.
  double bit_leakage_pW = 0;
  double access_ns = 0;  // In the typical corner, with up to 256 words.
  double setup_ns = 0;
  double enable_setup_ns = 0;  // On top of that.
  double slow_factor = 0;
  double flip_flop_bits = 0;  // A RAM of up to so many bits is made of flip-flops.

  // Every size that the model stands for.
  [[nodiscard]] std::vector<RamMacro> macros(bool is_slow) const;
};

// RAMs of one shape.
struct RamUse {
  int copies = 0;
  std::int64_t words = 0;  // Of each.
  int word_bits = 0;
  double accesses = 0;  // Of all.

  [[nodiscard]] std::int64_t bits() const { return copies * words * word_bits; }
};

class RamCatalogue {
 public:
  // It leaves out the macros that are too slow for the clock, unless none is quicker.
  RamCatalogue(std::vector<RamMacro> macros, double clock_MHz);

  // A deeper RAM is cut into banks of so many words.
  [[nodiscard]] std::int64_t bank_words() const { return bank_words_; }
  // Those that make one bank, side by side, with the least product of area and energy.
  [[nodiscard]] std::vector<RamMacro> bank(std::int64_t words, int bits) const;
  // A whole RAM as one macro, without the logic that chooses a bank.
  [[nodiscard]] RamMacro whole(std::int64_t words, int bits) const;

 private:
  std::vector<RamMacro> macros_;
  std::int64_t bank_words_ = 0;
};

}  // namespace neuristor
