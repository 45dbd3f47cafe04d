// The HDF5 library, with its errors as exceptions. Only this folder's sources include it.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "neuristor/base/error.h"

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

}  // namespace neuristor
