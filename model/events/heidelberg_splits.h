// Which Heidelberg file, or which part of one, is a split.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "model/events/catalogue.h"

namespace neuristor {

struct Hdf5Location {
  std::filesystem::path place;  // A file itself, or a folder or an archive.
  std::string member{};         // Within a folder or an archive.

  [[nodiscard]] std::filesystem::path path() const {
    return member.empty() ? place : place / member;
  }
  // By a whole word of the file's name, or else by the name of the folder that it is in.
  [[nodiscard]] std::optional<Split> split() const;
};

// The HDF5 files in a place, or the place itself. A file that is there both packed and unpacked
// counts once.
[[nodiscard]] std::vector<Hdf5Location> find_hdf5_files(const std::filesystem::path& place);

// All the samples, in the file's order.
[[nodiscard]] Catalogue whole_file(const Hdf5Location& file);

// The file that is named for the split. A lone file is divided, with `test_fraction` of each class
// for testing, unless it is named for testing. No sample is in both splits.
[[nodiscard]] std::optional<Catalogue> heidelberg_split(const std::vector<Hdf5Location>& files,
                                                        Split split, double test_fraction);

// Throws an Error if a network that learnt from `trained` would be tested on samples that it has
// seen, because `tested` divides its training file differently.
void expect_unseen(const DataSettings& trained, const DataSettings& tested);

}  // namespace neuristor
