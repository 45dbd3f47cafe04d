#include "neuristor/cosim/batch_result.h"

#include <nlohmann/json.hpp>

namespace neuristor {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Decision, class_index, score)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FixedState, a, current, x, v)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Difference, signal, expected, rtl)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Mismatch, sample, cycle, layer, neuron, step, reference,
                                   differences)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BatchResult, cycles, decisions, sample_cycles, trace)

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
