// A file that a command writes for the user.
#pragma once

#include <string_view>

#include "neuristor/base/error.h"
#include "neuristor/base/files.h"

namespace neuristor {

struct OutputFile {
  fs::path path;
  bool force = false;

  void write(std::string_view bytes) const {
    check(path, bytes);
    write_file_atomically(path, bytes);
  }

  // As a folder. If any of the files may not be written, none is.
  void write_folder(const Files& files) const {
    for (const auto& [name, bytes] : files) check(path / name, bytes);
    write_files(path, files);
  }

 private:
  // Writing what a file already holds loses nothing, so that needs no --force.
  void check(const fs::path& file, std::string_view bytes) const {
    if (!force && fs::exists(file) &&
        (fs::file_size(file) != bytes.size() || read_file(file, bytes.size()) != bytes)) {
      throw Error("{}: already exists; name another place with --out, or add --force",
                  file.string());
    }
  }
};

}  // namespace neuristor
