#include "model/hdf5/hdf5_library.h"

#include <lzf.h>

#include <cstring>
#include <utility>

namespace neuristor {
namespace {

// h5py has this filter built in, and HDF5 does not. The third value is a chunk's size in bytes. A
// dataset of lists has none, and gets room for the best that LZF can pack.
std::size_t unpack_lzf(unsigned /*flags*/, std::size_t value_count, const unsigned* values,
                       std::size_t packed_bytes, std::size_t* capacity, void** buffer) {
  constexpr std::size_t kLargestChunk = 1U << 30;
  constexpr std::size_t kBestRatio = 88;
  const std::size_t room = value_count >= 3 ? values[2] : kBestRatio * packed_bytes;
  if (room > kLargestChunk) return 0;
  void* chunk = H5allocate_memory(room, false);
  if (chunk == nullptr) return 0;
  const unsigned size = lzf_decompress(*buffer, static_cast<unsigned>(packed_bytes), chunk,
                                       static_cast<unsigned>(room));
  H5free_memory(std::exchange(*buffer, chunk));
  *capacity = room;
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

// The usual driver insists on a real path, which a file with no name does not have.
Hdf5Handle access_on_disk(std::string_view place) {
  prepare_library();
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  H5Pset_fapl_stdio(access);
  H5Pset_file_locking(access, false, true);
  return {access, place};
}

void expect_values_in_file(hid_t dataset, const std::string& place) {
  const Hdf5Handle storage(H5Dget_create_plist(dataset), place);
  if (H5Pget_external_count(storage) != 0 || H5Pget_layout(storage) == H5D_VIRTUAL) {
    throw Error("{}: keeps its values in another file", place);
  }
}

void read_into(void* buffer, hid_t source, hid_t type, const std::string& place) {
  Hdf5Handle::check(H5Dread(source, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer), place);
}

std::vector<std::string> read_texts(hid_t source, hid_t type, std::size_t count,
                                    const std::string& place) {
  std::vector<std::string> texts;
  if (count == 0) return texts;
  if (H5Tis_variable_str(type) > 0) {
    std::vector<char*> pointers(count);
    read_into(static_cast<void*>(pointers.data()), source, type, place);
    for (char* text : pointers) {
      texts.emplace_back(text == nullptr ? "" : text);
      H5free_memory(text);
    }
    return texts;
  }
  const std::size_t width = H5Tget_size(type);
  std::string letters(count * width, '\0');
  read_into(letters.data(), source, type, place);
  for (std::size_t at = 0; at < letters.size(); at += width) {
    texts.emplace_back(&letters[at], ::strnlen(&letters[at], width));
  }
  return texts;
}

Hdf5Handle boolean_type(std::string_view place) {
  const hid_t type = H5Tenum_create(H5T_NATIVE_INT8);
  const std::int8_t no = 0;
  const std::int8_t yes = 1;
  H5Tenum_insert(type, "FALSE", &no);
  H5Tenum_insert(type, "TRUE", &yes);
  return {type, place};
}

}  // namespace neuristor
