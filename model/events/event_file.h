// Chooses the reader of an event file: by its signature, or by its name where it has none.
#pragma once

#include <filesystem>

#include "model/data/byte_source.h"
#include "model/events/recording.h"

namespace neuristor {

// True for .bin, .bs2, .aedat, .aedat2, .aedat4, .npy and .npz, in any letter case, gzipped or not.
[[nodiscard]] bool has_recording_name(const std::filesystem::path& path);

// False for a folder, an archive and any other file.
[[nodiscard]] bool is_recording(const std::filesystem::path& path);

[[nodiscard]] Recording read_recording(const ByteSource& source, const ReadSettings& settings);
[[nodiscard]] Recording read_recording(const std::filesystem::path& path,
                                       const ReadSettings& settings = {});

// True for an HDF5 file, by its first bytes or its name. It may be gzipped.
[[nodiscard]] bool is_hdf5_file(const std::filesystem::path& path);
[[nodiscard]] bool has_hdf5_name(const std::filesystem::path& path);

// The last part of the path, in lower case and without ".gz".
[[nodiscard]] std::filesystem::path plain_name(const std::filesystem::path& path);

}  // namespace neuristor
