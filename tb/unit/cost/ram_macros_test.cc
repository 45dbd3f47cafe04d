#include "model/cost/ram_macros.h"

#include "model/store/technology_file.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

// From the Liberty files of IHP's SG13G2: typical energies, and slow access times.
std::vector<RamMacro> ihp_macros() {
  return {
      {"64x22", 64, 22, 39384, 16.74, 0, 5.09},      {"64x32", 64, 32, 52621, 23.41, 0, 5.21},
      {"256x8", 256, 8, 38148, 9.62, 0, 4.98},       {"256x16", 256, 16, 57521, 16.32, 0, 5.07},
      {"256x32", 256, 32, 96267, 29.73, 0, 5.25},    {"512x8", 512, 8, 57397, 12.69, 0, 6.26},
      {"512x16", 512, 16, 88482, 21.52, 0, 6.36},    {"512x32", 512, 32, 150650, 39.16, 0, 6.56},
      {"1024x16", 1024, 16, 155154, 29.70, 0, 7.21}, {"1024x32", 1024, 32, 264167, 53.59, 0, 7.41}};
}

TEST(RamModel, gives_ihps_macros_within_a_tenth) {
  const std::vector<RamMacro> modelled = load_technology({}).ram.macros(true);
  for (const RamMacro& real : ihp_macros()) {
    const RamMacro& ours =
        *std::ranges::find(modelled, "neuristor_ram_" + real.name, &RamMacro::name);
    for (const auto figure : {&RamMacro::area_um2, &RamMacro::access_pJ, &RamMacro::access_ns})
      EXPECT_NEAR(ours.*figure / real.*figure, 1, 0.1) << real.name;
  }
}

TEST(RamCatalogue, takes_the_deepest_banks_that_the_clock_allows) {
  EXPECT_EQ(RamCatalogue(ihp_macros(), 50).bank_words(), 1024);
  EXPECT_EQ(RamCatalogue(ihp_macros(), 100).bank_words(), 256);
  EXPECT_EQ(RamCatalogue(ihp_macros(), 1000).bank_words(), 256) << "none is quicker";
  const RamMacro deep = RamCatalogue(ihp_macros(), 100).whole(1024, 40);
  EXPECT_EQ(deep.area_um2, 4 * (96267 + 38148));
  EXPECT_DOUBLE_EQ(deep.access_pJ, 29.73 + 9.62);
}

TEST(RamCatalogue, every_bank_has_all_its_words_and_bits) {
  const RamCatalogue catalogue(ihp_macros(), 100);
  for (int words = 2; words <= 256; words *= 2) {
    for (int bits = 1; bits < 200; ++bits) {
      int held = 0;
      for (const RamMacro& macro : catalogue.bank(words, bits)) {
        EXPECT_GE(macro.words, words);
        EXPECT_LT(std::exchange(held, held + macro.bits), bits) << "a macro is idle";
      }
      EXPECT_GE(held, bits);
    }
  }
}

}  // namespace
}  // namespace neuristor
