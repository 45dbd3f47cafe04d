// What lockstep found from one reset to the next, and how a worker process sends it back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/golden/register_file.h"
#include "sim/eda/lockstep/port_table.h"

namespace neuristor {

// The first cycle in which the RTL was wrong.
struct Mismatch {
  int sample = 0;
  std::int64_t cycle = 0;  // From the end of its batch's reset.
  Word layer = 0;
  Word neuron = 0;
  Word step = 0;
  std::string reference = "golden model";
  std::vector<Difference> differences;
  std::string transfer{};  // The row or the register that the first difference is about, if any.
};

// One neuron's state after one step, from the RTL's trace port.
struct TracedState : FixedState {
  Word address = 0;
};

struct BatchResult {
  std::int64_t cycles = 0;
  std::vector<Decision>
      decisions{};  // The RTL's own: one for each sample, or for each step of a stream.
  std::vector<std::int64_t>
      sample_cycles{};  // To each class from the one before it, or from the first event.
  std::vector<TracedState> trace{};      // Every update, if asked for.
  LearningCounters counters{};           // Since the last reset.
  std::vector<float> conductances_uS{};  // Of every cell, after learning.
  std::optional<Mismatch> mismatch{};
  std::int64_t saturations = 0;  // The clamp bits that the RTL's trace port showed.

  // Takes in what followed.
  void append(BatchResult later);
  // Records a mismatch if any of these values differ.
  void blame_fixed_level(int sample, std::vector<Difference> values);
};

[[nodiscard]] inline std::vector<Difference> differences_of(const Decision& expected,
                                                            const Decision& rtl) {
  return {{"class_index_o", expected.class_index, rtl.class_index},
          {"class_score_o", expected.score, rtl.score}};
}

[[nodiscard]] std::string pack(const BatchResult& result);
[[nodiscard]] BatchResult unpack(std::string_view bytes);

}  // namespace neuristor
