// Several files as one string of bytes, in a form that a fuzzer can change without breaking it.
#pragma once

#include <string_view>

#include "model/base/files.h"

namespace neuristor {

// Each file starts with "\n@@ PATH\n". A checksum would stop a fuzzer, so the files "A.npz/B" and
// "A.xlsx/B" are packed here, as the members of those archives, and a PNG file gets its checksums.
void unpack_bundle(std::string_view bytes, const fs::path& folder);

}  // namespace neuristor
