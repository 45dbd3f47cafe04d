// Each command's result for people to read. It says nothing that the JSON does not.
#pragma once

#include <string>

#include "model/store/json.h"

namespace neuristor {

[[nodiscard]] std::string summarise_run(const Json& result);
[[nodiscard]] std::string summarise_train(const Json& result);
[[nodiscard]] std::string summarise_learn(const Json& result);
[[nodiscard]] std::string summarise_map(const Json& result);
[[nodiscard]] std::string summarise_eval(const Json& result);
[[nodiscard]] std::string summarise_verify(const Json& result);
[[nodiscard]] std::string summarise_neuron(const Json& result);
[[nodiscard]] std::string summarise_sweep(const Json& result);
[[nodiscard]] std::string summarise_export(const Json& result);
[[nodiscard]] std::string summarise_vmm(const Json& result);

// The check that failed and, for a mismatch, how to see it again. Nothing if all passed.
[[nodiscard]] std::string describe_failure(const Json& result);

}  // namespace neuristor
