#include "sim/eda/lockstep/wave_request.h"

#include <string>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/text.h"

namespace neuristor {

Instrument wave_format_of(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".vcd") return Instrument::kVcd;
  if (extension == ".fst") return Instrument::kFst;
  throw Error("{}: a waveform's name must end in .vcd or .fst", path.string());
}

}  // namespace neuristor
