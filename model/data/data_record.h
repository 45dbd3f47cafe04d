// What a run remembers of a user's own samples, so that it never tests on one that it learnt from.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace neuristor {

// Of a sample's values. It has 53 bits, so that a double can store it.
using Fingerprint = std::uint64_t;

struct RecordedSplit {
  std::vector<int> rows;  // Where they stood in the file.
  std::vector<Fingerprint> fingerprints;
};

struct ColumnNames {
  std::string label;
  std::vector<std::string> inputs;
  std::vector<std::string> ignored;
};

// That of a run with no data of the user's has no rows.
struct DataRecord {
  std::string path{};
  std::uint32_t checksum = 0;  // Of all the samples and their labels, in the file's order.
  double test_fraction = 0;
  RecordedSplit training{};
  RecordedSplit test{};
  // The run is older than these records, and its data is read as version_1_data.h describes.
  bool is_version_1 = false;
  ColumnNames version_1_columns{};  // Such a run's settings do not have them.

  [[nodiscard]] bool has_rows() const { return !training.rows.empty() || !test.rows.empty(); }
};

}  // namespace neuristor
