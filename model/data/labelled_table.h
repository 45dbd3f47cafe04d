// A table with one sample in each row.
#pragma once

#include <filesystem>

#include "model/data/labelled_samples.h"
#include "model/data/table_columns.h"

namespace neuristor {

// With no column for them, each label is empty. Throws an Error for a cell that is not a float.
[[nodiscard]] LabelledSamples samples_in(const NumberTable& table, const ColumnRoles& roles);

}  // namespace neuristor
