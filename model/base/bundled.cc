#include "model/base/bundled.h"

#include <cstdlib>
#include <vector>

#include "model/base/error.h"
#include "model/base/files.h"

namespace neuristor {

fs::path own_program() {
  std::error_code unknown;
  return fs::read_symlink("/proc/self/exe", unknown);
}

fs::path bundled(const fs::path& name) {
  std::error_code unknown;
  std::vector<fs::path> places{own_program().parent_path().parent_path() / "share/neuristor",
                               NEURISTOR_BUILT_SHARE, NEURISTOR_INSTALLED_SHARE};
  if (const char* named = std::getenv("NEURISTOR_SHARE")) places = {fs::absolute(named)};
  for (const fs::path& place : places) {
    if (fs::exists(place / "rtl/files.f", unknown)) return fs::weakly_canonical(place / name);
  }
  throw Error("{}: Neuristor's own files are not here; set NEURISTOR_SHARE to its share/neuristor",
              places.front().string());
}

}  // namespace neuristor
