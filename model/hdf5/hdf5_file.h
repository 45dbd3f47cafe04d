// An HDF5 file that may be too large for memory, read a list or a row at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "model/base/files.h"
#include "model/data/byte_source.h"

namespace neuristor {

inline constexpr std::uint64_t kHdf5FileLimitBytes = std::uint64_t{1} << 36;
inline constexpr std::size_t kMostHdf5Rows = 1 << 20;
inline constexpr std::size_t kLongestHdf5Row = 1 << 22;

// Each read forks, since damage can crash the library, and throws an Error that names the dataset.
// Paths are like "group/dataset", and name datasets of one axis. Other files are never opened.
class Hdf5File {
 public:
  // The library needs to seek. So a gzipped file, or a stream, is first unpacked into a temporary
  // file that has no name.
  explicit Hdf5File(const fs::path& path);
  explicit Hdf5File(const ByteSource& source);

  [[nodiscard]] const std::string& name() const { return name_; }

  [[nodiscard]] bool has(const std::string& path) const;
  [[nodiscard]] std::size_t length(const std::string& path) const;
  [[nodiscard]] std::vector<double> numbers(const std::string& path) const;
  // Empty if it holds something else.
  [[nodiscard]] std::vector<std::string> texts(const std::string& path) const;

  // Of datasets whose elements are lists of numbers, of any lengths. The visitor gets a row's
  // number, and its list from each dataset.
  using RowVisitor = std::function<void(int row, std::span<const std::vector<double>> lists)>;
  void for_each_row(const std::vector<std::string>& paths, std::span<const int> rows,
                    const RowVisitor& visit) const;

 private:
  void unpack(const ByteSource& source);

  std::string name_;
  FileDescriptor file_;
};

}  // namespace neuristor
