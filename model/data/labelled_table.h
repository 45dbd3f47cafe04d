// A text table with one sample in each row, and its label in one column.
#pragma once

#include "neuristor/data/labelled_file.h"

namespace neuristor {

// A first column of row numbers is left out. Throws an Error if it is unclear which has the labels.
[[nodiscard]] LabelledArray read_labelled_table(const std::filesystem::path& path,
                                                const std::string& label_column);

}  // namespace neuristor
