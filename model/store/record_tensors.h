// A run's record of its data, as a tensor file. docs/reference/run-folder.md describes it.
#pragma once

#include "model/data/data_record.h"
#include "model/store/safetensors.h"

namespace neuristor {

[[nodiscard]] TensorFile record_to_tensors(const DataRecord& record);
[[nodiscard]] DataRecord record_from_tensors(TensorFile file);

}  // namespace neuristor
