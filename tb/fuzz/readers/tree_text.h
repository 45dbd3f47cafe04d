// What an HDF5 file holds, as text. On the file itself, a fuzzer would only exercise that library.
#pragma once

#include "model/hdf5/hdf5_tree.h"

namespace neuristor {

// A line "GROUP NAME n|t SIZE,SIZE VALUE VALUE ..." is a dataset of numbers or texts. The values
// repeat to fill the shape.
[[nodiscard]] Hdf5Tree tree_from_text(std::string_view text);

}  // namespace neuristor
