#include "sim/flow/eval/neuron_response.h"

#include <array>
#include <cmath>
#include <span>

#include "model/frontend/toml/toml_network.h"
#include "sim/flow/eval/backend.h"
#include "sim/flow/run/provenance.h"

namespace neuristor {

Json neuron_response(const Experiment& experiment, double alpha_uA, Level level,
                     const Context& context) {
  constexpr double kLargest_uA = 1e6;
  if (std::isnan(alpha_uA) || std::abs(alpha_uA) > kLargest_uA) {
    throw Error("--alpha-uA is {0}, expected a number from -{1:g} to {1:g}", alpha_uA, kLargest_uA);
  }
  const Experiment single = single_neuron(experiment);
  const Dataset white_pixel{.height = 1, .width = 1, .pixels = {255}, .labels = {0}};
  TrainedRun run(
      single, {network_of(single), {Eigen::MatrixXf::Constant(1, 1, static_cast<float>(alpha_uA))}},
      context);
  run.use_calibration(white_pixel);

  Json result{{"level", name_of(level)}, {"alpha_uA", alpha_uA}};
  result.update(conditions_of(experiment, level));
  const std::array names{"v_mV", "x1", "x2"};
  for (const char* name : {"t_ms", names[0], names[1], names[2]}) result[name] = Json::array();
  const auto record = [&](int /*layer*/, int step, std::span<const NeuronState> states) {
    if (!std::isfinite(states[0].membrane()))
      throw Error("the voltage overflowed; lower --alpha-uA");
    result["t_ms"].push_back((step + 1) * run.graph().step_us / 1e3);
    for (int index = 0; const char* name : names) result[name].push_back(states[0].values[index++]);
  };
  const Json details = Backend::at(level).run(run, white_pixel, {{{0}}, record}).details;
  if (details.contains("signals")) result["signals"] = details["signals"];
  for (const char* key : {"mismatches", "first_mismatch"}) {
    if (level == Level::kRtl && details["verify"].contains(key))
      result[key] = details["verify"][key];
  }
  return result;
}

}  // namespace neuristor
