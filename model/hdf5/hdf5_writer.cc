#include <algorithm>
#include <array>

#include "model/hdf5/hdf5_library.h"
#include "model/hdf5/hdf5_tree.h"

namespace neuristor {
namespace {

void write_dataset(hid_t group, const std::string& name, const Hdf5Dataset& dataset) {
  const std::vector<hsize_t> sizes(dataset.shape.begin(), dataset.shape.end());
  const Hdf5Handle space(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr),
                         name);
  const Hdf5Handle text(H5Tcopy(H5T_C_S1), name);
  H5Tset_size(text, H5T_VARIABLE);
  H5Tset_cset(text, H5T_CSET_UTF8);
  const Hdf5Handle options(H5Pcreate(H5P_DATASET_CREATE), name);
  H5Pset_obj_track_times(options, false);  // The same tree then gives the same bytes.
  const Hdf5Handle boolean = boolean_type(name);
  const std::array<hid_t, 5> types{H5T_IEEE_F32LE, H5T_IEEE_F64LE, H5T_STD_I64LE, text, boolean};
  const Hdf5Handle target(H5Dcreate2(group, name.c_str(), types[static_cast<int>(dataset.type)],
                                     space, H5P_DEFAULT, options, H5P_DEFAULT),
                          name);
  const auto write = [&](hid_t type, const auto& values) {
    if (values.empty()) return;
    const void* first = static_cast<const void*>(values.data());
    Hdf5Handle::check(H5Dwrite(target, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, first), name);
  };
  std::vector<const char*> pointers(dataset.texts.size());
  std::ranges::transform(dataset.texts, pointers.begin(), &std::string::c_str);
  write(text, pointers);
  if (dataset.type == Hdf5Dataset::Type::kBoolean) {
    write(boolean, std::vector<std::int8_t>(dataset.numbers.begin(), dataset.numbers.end()));
  } else {
    write(H5T_NATIVE_DOUBLE, dataset.numbers);
  }
}

}  // namespace

std::string hdf5_bytes(const Hdf5Tree& tree) {
  constexpr std::string_view kPlace = "the file to be written";
  const Hdf5Handle access = access_in_memory(kPlace);
  const Hdf5Handle file(H5Fcreate(kNoFile, H5F_ACC_TRUNC, H5P_DEFAULT, access), kPlace);
  for (const auto& [path, datasets] : tree) {  // A parent sorts before its children.
    const Hdf5Handle group(
        path.empty() ? H5Gopen2(file, "/", H5P_DEFAULT)
                     : H5Gcreate2(file, path.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT),
        path);
    for (const auto& [name, dataset] : datasets) write_dataset(group, name, dataset);
  }
  Hdf5Handle::check(H5Fflush(file, H5F_SCOPE_GLOBAL), kPlace);
  const ssize_t size = H5Fget_file_image(file, nullptr, 0);
  Hdf5Handle::check(size, kPlace);
  std::string bytes(size, '\0');
  Hdf5Handle::check(H5Fget_file_image(file, bytes.data(), size), kPlace);
  return bytes;
}

}  // namespace neuristor
