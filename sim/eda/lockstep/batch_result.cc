#include "sim/eda/lockstep/batch_result.h"

#include <nlohmann/json.hpp>
#include <utility>

namespace neuristor {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Decision, class_index, score)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TracedState, a, current, x, v, address, u)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Difference, signal, expected, rtl)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Mismatch, sample, cycle, layer, neuron, step, reference,
                                   differences, transfer)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(LearningCounters, up_events, down_events, pulses,
                                   queue_full_cycles)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BatchResult, cycles, decisions, sample_cycles, trace, counters,
                                   conductances_uS, saturations)

void BatchResult::append(BatchResult later) {
  const auto extend = [](auto& list, const auto& more) {
    list.insert(list.end(), more.begin(), more.end());
  };
  cycles += later.cycles;
  saturations += later.saturations;
  extend(decisions, later.decisions);
  extend(sample_cycles, later.sample_cycles);
  extend(trace, later.trace);
  counters = later.counters;
  conductances_uS = std::move(later.conductances_uS);
  mismatch = std::move(later.mismatch);
}

void BatchResult::blame_fixed_level(int sample, std::vector<Difference> values) {
  std::erase_if(values, [](const Difference& value) { return value.expected == value.rtl; });
  if (values.empty()) return;
  mismatch = {.sample = sample,
              .cycle = cycles - 1,
              .reference = "fixed level",
              .differences = std::move(values)};
}

std::string pack(const BatchResult& result) {
  nlohmann::json json = result;
  if (result.mismatch) json["mismatch"] = *result.mismatch;
  return json.dump();
}

BatchResult unpack(std::string_view bytes) {
  const auto json = nlohmann::json::parse(bytes);
  auto result = json.get<BatchResult>();
  if (json.contains("mismatch")) result.mismatch = json["mismatch"].get<Mismatch>();
  return result;
}

}  // namespace neuristor
