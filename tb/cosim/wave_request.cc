#include "neuristor/cosim/wave_request.h"

#include <string>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"
#include "neuristor/base/text.h"

namespace neuristor {

Instrument wave_format_of(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".vcd") return Instrument::kVcd;
  if (extension == ".fst") return Instrument::kFst;
  throw Error("{}: a waveform's name must end in .vcd or .fst", path.string());
}

}  // namespace neuristor
