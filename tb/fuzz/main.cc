// libFuzzer's entry points. $NEURISTOR_READER names the reader under test.
#include <cstdint>
#include <cstdlib>

#include "model/base/error.h"
#include "model/base/warning.h"
#include "tb/fuzz/readers/bundle.h"
#include "tb/fuzz/readers/readers.h"

// An Error is the right answer to bad input. Any other exception is a fault.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace neuristor;
  static const char* const name = std::getenv("NEURISTOR_READER");
  static const Reader read = reader_named(name != nullptr ? name : "");
  const TemporaryFolder folder;
  const WarningLog unheard;
  try {
    unpack_bundle({reinterpret_cast<const char*>(data), size}, folder.path());
    read(folder.path());
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
