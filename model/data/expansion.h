// A small file must not be able to take much time or memory by unpacking to a huge one.
#pragma once

#include <algorithm>
#include <string>
#include <utility>

#include "model/base/error.h"

namespace neuristor {

// Counts in doubles, so that no size which a header claims can overflow.
class Expansion {
 public:
  explicit Expansion(std::string name, double packed_bytes = 0)
      : name_(std::move(name)), packed_bytes_(packed_bytes) {}

  void add_packed(double bytes) { packed_bytes_ += bytes; }

  // Throws an Error once the file has unpacked to more than real data would.
  void add_unpacked(double bytes) {
    unpacked_bytes_ += bytes;
    if (unpacked_bytes_ <= std::max(kFreeMiB * 0x1p20, kMostRatio * packed_bytes_)) return;
    throw Error(
        "{}: unpacks to more than {} MiB and {} times its size, which is the limit; if it is "
        "genuine, store it without compression",
        name_, kFreeMiB, kMostRatio);
  }

 private:
  static constexpr int kFreeMiB = 64;
  static constexpr int kMostRatio = 500;

  std::string name_;
  double packed_bytes_;
  double unpacked_bytes_ = 0;
};

}  // namespace neuristor
