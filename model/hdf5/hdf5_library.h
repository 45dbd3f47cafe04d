// The HDF5 library, with its errors as exceptions. Only this folder's sources include it.
#pragma once

#include <hdf5.h>

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/base/error.h"

namespace neuristor {

class Hdf5Handle {
 public:
  Hdf5Handle(hid_t id, std::string_view place) : id_(id) { check(id, place); }
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;
  ~Hdf5Handle() { H5Idec_ref(id_); }

  operator hid_t() const { return id_; }  // NOLINT(misc-explicit-constructor)

  static void check(std::int64_t status, std::string_view place) {
    if (status >= 0) return;
    std::string cause;
    const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) {
      if (depth == 0) *static_cast<std::string*>(text) = error->desc;
      return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
    throw Error("{}: damaged or unsupported HDF5: {}", place, cause);
  }

 private:
  hid_t id_;
};

// A file in memory needs a name all the same, and none on disk may have it.
inline constexpr const char* kNoFile = "/dev/null/memory";

// The access properties of such a file.
[[nodiscard]] Hdf5Handle access_in_memory(std::string_view place);

// Those of a file that is named by its descriptor, under /proc/self/fd.
[[nodiscard]] Hdf5Handle access_on_disk(std::string_view place);

// Throws an Error for a dataset that would make the library open other files.
void expect_values_in_file(hid_t dataset, const std::string& place);

// Each reads a whole dataset.
void read_into(void* buffer, hid_t source, hid_t type, const std::string& place);
[[nodiscard]] std::vector<std::string> read_texts(hid_t source, hid_t type, std::size_t count,
                                                  const std::string& place);

// Values as a worker sends them, and back.
template <typename Value>
std::string_view message_of(const std::vector<Value>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)};
}

template <typename Value>
std::vector<Value> values_in(std::string_view message) {
  std::vector<Value> values(message.size() / sizeof(Value));
  std::ranges::copy(message, reinterpret_cast<char*>(values.data()));
  return values;
}

// HDF5 has none, so this is the enumeration that h5py takes for one.
[[nodiscard]] Hdf5Handle boolean_type(std::string_view place);

}  // namespace neuristor
