// What the tensor files of a run hold. docs/reference/run-folder.md describes them.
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

// Where one matrix of a network's weights is kept.
struct WeightSlot {
  std::string name;
  Eigen::Index rows = 0;
  Eigen::Index columns = 0;
  bool is_used = true;  // If not, it is 0 and in no file.
};
[[nodiscard]] std::vector<WeightSlot> weight_slots(const Experiment& experiment);

[[nodiscard]] TensorFile weights_to_tensors(const Weights& weights,
                                            std::span<const WeightSlot> slots);
[[nodiscard]] std::string weights_checksum(const Weights& weights);
[[nodiscard]] Weights weights_from_tensors(const TensorFile& file,
                                           std::span<const WeightSlot> slots);

// Each layer's J, which threshold neurons need beside their weights. The tables give the sizes.
void add_classifiers(TensorFile& file, std::span<const FeedbackTables> tables);
void take_classifiers(const TensorFile& file, std::span<FeedbackTables> tables);

// Throws an Error unless a checkpoint's note names this data.
void check_data(const TensorFile& file, const Json& note, std::uint32_t data_checksum);

[[nodiscard]] TensorFile checkpoint_to_tensors(const TrainingState& state,
                                               std::span<const WeightSlot> slots,
                                               std::uint32_t data_checksum);
// Throws an Error if the checkpoint was made on other data.
[[nodiscard]] TrainingState checkpoint_from_tensors(const TensorFile& file,
                                                    std::span<const WeightSlot> slots,
                                                    std::uint32_t data_checksum);

[[nodiscard]] Json epochs_to_json(const std::vector<EpochRecord>& epochs);

[[nodiscard]] TensorFile tiles_to_tensors(const MappedNetwork& chip);
[[nodiscard]] MappedNetwork tiles_from_tensors(const TensorFile& file, const Experiment& experiment,
                                               const Weights& weights);

[[nodiscard]] Json writes_to_json(const WriteReport& report);

}  // namespace neuristor
