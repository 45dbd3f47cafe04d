// Several files as one string of bytes, in a form that a fuzzer can change without breaking it.
#pragma once

#include <string_view>

#include "neuristor/base/files.h"

namespace neuristor {

// Each file starts with "\n@@ PATH\n". Two formats would stop a fuzzer at their checksums and
// offsets, so they are spelt out, and packed here:
//   A.npz/B     is the array B of A.npz.
//   A.nir       has a line "GROUP DATASET n|t SIZE,SIZE VALUE VALUE ..." for each dataset of
//   numbers
//               or texts. The values repeat to fill the shape.
void unpack_bundle(std::string_view bytes, const fs::path& folder);

}  // namespace neuristor
