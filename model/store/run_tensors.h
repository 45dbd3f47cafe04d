// What the tensor files of a run hold. docs/run-folder.md describes them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/frontend/toml/experiment.h"
#include "model/ir/mapping.h"
#include "model/learning/gradient/trainer.h"
#include "model/store/json.h"
#include "model/store/safetensors.h"

namespace neuristor {

[[nodiscard]] TensorFile weights_to_tensors(const Weights& weights);
[[nodiscard]] std::string weights_checksum(const Weights& weights);
[[nodiscard]] Weights weights_from_tensors(const TensorFile& file,
                                           std::span<const LayerShape> shapes);

// Each layer's J, which threshold neurons need beside their weights. The tables give the sizes.
void add_classifiers(TensorFile& file, std::span<const FeedbackTables> tables);
void take_classifiers(const TensorFile& file, std::span<FeedbackTables> tables);

// Throws an Error unless a checkpoint's note names this data.
void check_data(const TensorFile& file, const Json& note, std::uint32_t data_checksum);

[[nodiscard]] TensorFile checkpoint_to_tensors(const TrainingState& state,
                                               std::uint32_t data_checksum);
// Throws an Error if the checkpoint was made on other data.
[[nodiscard]] TrainingState checkpoint_from_tensors(const TensorFile& file,
                                                    const NetworkConfig& circuit,
                                                    std::uint32_t data_checksum);

[[nodiscard]] Json epochs_to_json(const std::vector<EpochRecord>& epochs);

[[nodiscard]] TensorFile tiles_to_tensors(const MappedNetwork& chip);
[[nodiscard]] MappedNetwork tiles_from_tensors(const TensorFile& file, const Experiment& experiment,
                                               const Weights& weights);

[[nodiscard]] Json writes_to_json(const WriteReport& report);

}  // namespace neuristor
