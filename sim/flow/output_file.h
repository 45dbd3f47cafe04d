// A file that a command writes for the user.
#pragma once

#include <string_view>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"

namespace neuristor {

struct OutputFile {
  fs::path path;
  bool force = false;

  // Writing what the file already holds loses nothing, so that needs no --force.
  void write(std::string_view bytes) const {
    if (!force && fs::exists(path) &&
        (fs::file_size(path) != bytes.size() || read_file(path, bytes.size()) != bytes)) {
      throw Error("{}: already exists; name another file with --out, or add --force",
                  path.string());
    }
    write_file_atomically(path, bytes);
  }
};

}  // namespace neuristor
