// A file that a command writes for the user.
#pragma once

#include <string_view>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/store/run_files.h"

namespace neuristor {

struct OutputFile {
  fs::path path;
  bool force = false;
  fs::path run{};  // If it goes to its usual place in a run, which then knows it for its own.

  void write(std::string_view bytes) const {
    check(path, bytes);
    write_file_atomically(path, bytes);
    if (!run.empty()) run_file::note_exports(run, {{path.filename(), std::string(bytes)}});
  }

  // As a folder. If any of the files may not be written, none is.
  void write_folder(const Files& files) const {
    for (const auto& [name, bytes] : files) check(path / name, bytes);
    write_files(path, files);
    if (run.empty()) return;
    Files in_run;
    for (const auto& [name, bytes] : files) in_run[path.filename() / name] = bytes;
    run_file::note_exports(run, in_run);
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
