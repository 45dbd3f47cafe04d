#include "neuristor/hdf5/hdf5_library.h"

#include <lzf.h>

#include <utility>

namespace neuristor {
namespace {

// h5py has this filter built in, and HDF5 does not. The third value is a chunk's size in bytes.
std::size_t unpack_lzf(unsigned /*flags*/, std::size_t value_count, const unsigned* values,
                       std::size_t packed_bytes, std::size_t* capacity, void** buffer) {
  constexpr unsigned kLargestChunk = 1U << 30;
  if (value_count < 3 || values[2] > kLargestChunk) return 0;
  void* chunk = H5allocate_memory(values[2], false);
  if (chunk == nullptr) return 0;
  const unsigned size =
      lzf_decompress(*buffer, static_cast<unsigned>(packed_bytes), chunk, values[2]);
  H5free_memory(std::exchange(*buffer, chunk));
  *capacity = values[2];
  return size;
}

// The library would print its errors, and look on disk for the filters that a file names.
void prepare_library() {
  constexpr H5Z_filter_t kLzf = 32000;
  static const H5Z_class2_t kFilter{H5Z_CLASS_T_VERS, kLzf,    0,         1, "lzf",
                                    nullptr,          nullptr, unpack_lzf};
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  H5PLset_loading_state(0);
  H5Zregister(&kFilter);
}

}  // namespace

Hdf5Handle access_in_memory(std::string_view place) {
  constexpr std::size_t kGrowthBytes = 1 << 16;
  prepare_library();
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_fapl_core(access, kGrowthBytes, false);
  return {access, place};
}

}  // namespace neuristor
