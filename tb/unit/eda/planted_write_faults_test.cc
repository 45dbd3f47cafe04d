#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <string>

#include "model/base/files.h"
#include "tb/support/expectations.h"
#include "tb/support/learner_examples.h"

namespace neuristor {
namespace {

struct WriteFault {
  const char* name;
  const char* file;
  const char* right;  // An expression, and enough after it to find its place.
  const char* wrong;
  const char* first_signal;  // A pattern.
};

constexpr auto kFaults = std::to_array<WriteFault>({
    {"negative_counts_keep_the_polarity", "write_controller", "up_q != pulse_level_o[LevelBits-1]",
     "up_q", "pulse_up_o"},
    {"a_pulse_lasts_a_tick_too_long", "write_controller", "ticks_left_q == PulseCycleBits'(1)",
     "ticks_left_q == '0", "pulse_valid_o"},
    {"the_wrong_column_is_written", "write_controller", "event_neuron_i;", "event_neuron_i ^ 1",
     "pulse_neuron_o"},
    {"a_level_is_skipped", "write_controller", "pulse_level_o + 1'b1", "pulse_level_o + 2",
     "pulse_level_o"},
    {"the_width_loses_a_bit", "write_controller", "width_i;", "width_i | 1", "pulse_width_o"},
    {"the_negative_levels_are_left_out", "write_controller", "lowest_count_i != '0", "1'b0",
     "pulse_last_o"},
    {"a_pulse_does_not_wait_for_the_tiles", "write_controller", "pulse_ready_i) state_d", "1'b1",
     "pulse_valid_o"},
    {"a_full_queue_takes_more", "event_queue", "places_q != CountBits'(Depth)", "1'b1",
     "assertions_hold|axi_rdata_o"},
    {"up_events_always_win", "event_queue", "waiting[0] && last_was_up_q", "1'b0", "pulse_.*"},
    {"the_sample_ends_before_its_writes", "tile_guard", "unwritten_q != '0", "1'b0",
     "class_valid_o"},
    {"a_count_clamps_too_early", "pulse_counts", "wanted > Most", "wanted > 3", "row_pulses_o"},
    {"theta_never_falls", "rate_controller", "raises || lowers", "raises",
     "axi_rdata_o|pulse_width_o"},
    {"what_is_below_theta_is_lost", "event_generator", "valid_o && in_box_q && accumulates",
     "fires", "axi_rdata_o|pulse_.*"},
});
constexpr int kResetFault = kFaults.size();

// One copy of the RTL has every fault, each behind a switch that is read at power-up. That needs
// one Verilator build instead of one for each.
class FaultyRtl {
 public:
  FaultyRtl() {
    fs::copy(bundled_rtl(), copy_.path(), fs::copy_options::recursive);
    for (int number = 0; number < std::ssize(kFaults); ++number) {
      const WriteFault& fault = kFaults[number];
      const std::string place = fault.right;
      const std::string right = place.substr(0, std::min(place.find(") state_d"), place.find(';')));
      replace(fault.file, place,
              fmt::format("(fault == {} ? {} : {}){}", number, fault.wrong, right,
                          place.substr(right.size())));
    }
    replace("write_controller", "pulse_down_o <= 1'b0;",
            fmt::format("pulse_down_o <= fault == {} && state_q == Pulsing;", kResetFault));
  }

  [[nodiscard]] std::optional<Mismatch> run(int fault) const {
    ::setenv("NEURISTOR_FAULT", std::to_string(fault).c_str(), 1);
    Experiment experiment = retuning_example({30, 24, 6}, 12);
    experiment.learn.event_rate_hz = 6e5 / (experiment.circuit.steps * experiment.circuit.step_us);
    return LearnerExample(experiment, 12)
        .learn_in_lockstep(
            {.stalls = {.fraction = 0.3}, .resets_in_pulses = {40}, .core = {.rtl = copy_.path()}})
        .mismatch;
  }

 private:
  void replace(const std::string& module, const std::string& right,
               const std::string& wrong) const {
    const fs::path path = copy_.path() / "learn" / ("neuristor_" + module + ".sv");
    std::string text = read_file(path, 100'000);
    if (text.find("int fault") == std::string::npos) {
      text.insert(text.find("\n);\n") + 4,
                  R"sv(int fault = $c32("atoi(getenv(\"NEURISTOR_FAULT\"))");)sv");
    }
    write_file_atomically(path, text.replace(text.find(right), right.size(), wrong));
  }

  TemporaryFolder copy_;
};

TEST(PlantedWriteFault, with_every_switch_off_the_copy_passes) {
  EXPECT_FALSE(FaultyRtl().run(-1));
}

TEST(PlantedWriteFault, each_is_caught_on_the_signal_that_it_spoils) {
  const FaultyRtl rtl;
  for (int number = 0; number < std::ssize(kFaults); ++number) {
    const Mismatch found = rtl.run(number).value_or(Mismatch{.differences = {{"none"}}});
    EXPECT_THAT(found.differences[0].signal, testing::MatchesRegex(kFaults[number].first_signal))
        << kFaults[number].name;
  }
}

TEST(PlantedWriteFault, a_pulse_that_outlasts_a_reset_is_caught) {
  const Mismatch found = FaultyRtl().run(kResetFault).value_or(Mismatch{.differences = {{"none"}}});
  EXPECT_EQ(found.differences[0].signal, "pulse_down_o");
}

}  // namespace

}  // namespace neuristor
