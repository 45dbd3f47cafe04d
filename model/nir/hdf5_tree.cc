#include "neuristor/nir/hdf5_tree.h"

#include <hdf5.h>
#include <lzf.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/data/expansion.h"

namespace neuristor {
namespace {

class Handle {
 public:
  Handle(hid_t id, std::string_view place) : id_(id) { check(id, place); }
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }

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

constexpr std::size_t kGrowthBytes = 1 << 16;
// A file in memory needs a name all the same, and none on disk may have it.
constexpr const char* kNoFile = "/dev/null/memory";

class TreeReader {
 public:
  TreeReader(const std::string& name, std::size_t file_bytes)
      : name_(name), expansion_(name, static_cast<double>(file_bytes)) {}

  Hdf5Tree read(hid_t file) {
    for (pending_ = {""}; !pending_.empty();) {
      const std::string path = std::move(pending_.back());
      pending_.pop_back();
      read_group(Handle(H5Gopen2(file, (path + "/").c_str(), H5P_DEFAULT), name_), path);
    }
    return std::move(tree_);
  }

 private:
  static constexpr int kMostObjects = 100'000;
  static constexpr int kDeepest = 40;
  static constexpr double kMostValues = 1 << 27;

  [[nodiscard]] std::vector<std::string> members_of(hid_t group) const {
    const auto collect = [](hid_t /*group*/, const char* member, const H5L_info_t* link,
                            void* list) {
      if (link->type == H5L_TYPE_HARD)
        static_cast<std::vector<std::string>*>(list)->emplace_back(member);
      return 0;
    };
    std::vector<std::string> members;
    Handle::check(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &members), name_);
    return members;
  }

  void read_group(hid_t group, const std::string& path) {
    Datasets& datasets = tree_[path];
    for (const std::string& member : members_of(group)) {
      if (++objects_ > kMostObjects || std::ranges::count(path, '/') > kDeepest) {
        throw Error("{}: has more than {} objects, or {} levels of groups", name_, kMostObjects,
                    kDeepest);
      }
      const std::string place = fmt::format("{}:{}/{}", name_, path, member);
      const Handle object(H5Oopen(group, member.c_str(), H5P_DEFAULT), place);
      const H5I_type_t kind = H5Iget_type(object);
      if (kind == H5I_DATASET) datasets[member] = read_dataset(object, place);
      if (kind == H5I_GROUP && (member != "metadata" || path.ends_with("/nodes"))) {
        pending_.push_back(fmt::format("{}/{}", path, member));
      }
    }
  }

  Dataset read_dataset(hid_t source, const std::string& place) {
    const Handle space(H5Dget_space(source), place);
    const Handle type(H5Dget_type(source), place);
    const Handle storage(H5Dget_create_plist(source), place);
    if (H5Pget_external_count(storage) != 0 || H5Pget_layout(storage) == H5D_VIRTUAL) {
      throw Error("{}: keeps its values in another file", place);
    }
    std::vector<hsize_t> sizes(std::max(H5Sget_simple_extent_ndims(space), 0));
    H5Sget_simple_extent_dims(space, sizes.data(), nullptr);
    double count = H5Sget_simple_extent_type(space) == H5S_NULL ? 0 : 1;
    for (const hsize_t size : sizes) count *= static_cast<double>(size);
    const std::size_t bytes_each = H5Tget_size(type);
    const H5T_class_t kind = H5Tget_class(type);
    // A text takes several values' room, however short it is.
    values_ += count * (kind == H5T_STRING ? 8.0 + static_cast<double>(bytes_each) : 1);
    if (values_ > kMostValues ||
        std::ranges::any_of(sizes, [](hsize_t size) { return size > 1U << 27; })) {
      throw Error("{}: takes the file past the limit of {:.0f} values", place, kMostValues);
    }
    expansion_.add_unpacked(count * static_cast<double>(std::max(bytes_each, sizeof(float))));

    Dataset dataset{.shape = {sizes.begin(), sizes.end()}};
    if (kind == H5T_STRING) {
      dataset.type = Dataset::Type::kText;
      dataset.texts = read_texts(source, type, static_cast<std::size_t>(count), place);
    } else if (kind == H5T_FLOAT || kind == H5T_INTEGER) {
      if (bytes_each <= 4) dataset.type = Dataset::Type::kFloat32;
      if (kind == H5T_INTEGER) dataset.type = Dataset::Type::kInteger;
      dataset.numbers.resize(static_cast<std::size_t>(count));
      if (count > 0) read_into(dataset.numbers.data(), source, H5T_NATIVE_DOUBLE, place);
    }
    return dataset;
  }

  static void read_into(void* buffer, hid_t source, hid_t type, const std::string& place) {
    Handle::check(H5Dread(source, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, buffer), place);
  }

  static std::vector<std::string> read_texts(hid_t source, hid_t type, std::size_t count,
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

  const std::string& name_;
  Expansion expansion_;
  Hdf5Tree tree_;
  std::vector<std::string> pending_;
  int objects_ = 0;
  double values_ = 0;
};

void write_dataset(hid_t group, const std::string& name, const Dataset& dataset) {
  const std::vector<hsize_t> sizes(dataset.shape.begin(), dataset.shape.end());
  const Handle space(H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr), name);
  const Handle text(H5Tcopy(H5T_C_S1), name);
  H5Tset_size(text, H5T_VARIABLE);
  H5Tset_cset(text, H5T_CSET_UTF8);
  const Handle options(H5Pcreate(H5P_DATASET_CREATE), name);
  H5Pset_obj_track_times(options, false);  // The same tree then gives the same bytes.
  const std::array<hid_t, 4> types{H5T_IEEE_F32LE, H5T_IEEE_F64LE, H5T_STD_I64LE, text};
  const Handle target(H5Dcreate2(group, name.c_str(), types[static_cast<int>(dataset.type)], space,
                                 H5P_DEFAULT, options, H5P_DEFAULT),
                      name);
  const auto write = [&](hid_t type, const auto& values) {
    if (values.empty()) return;
    const void* first = static_cast<const void*>(values.data());
    Handle::check(H5Dwrite(target, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, first), name);
  };
  std::vector<const char*> pointers(dataset.texts.size());
  std::ranges::transform(dataset.texts, pointers.begin(), &std::string::c_str);
  write(text, pointers);
  write(H5T_NATIVE_DOUBLE, dataset.numbers);
}

}  // namespace

Hdf5Tree parse_hdf5(std::string_view bytes, const std::string& name) {
  if (!bytes.starts_with(kHdf5Magic)) throw Error("{}: not an HDF5 file, as NIR is", name);
  prepare_library();
  const Handle access(H5Pcreate(H5P_FILE_ACCESS), name);
  H5Pset_fapl_core(access, kGrowthBytes, false);
  Handle::check(H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size()), name);
  return TreeReader(name, bytes.size())
      .read(Handle(H5Fopen(kNoFile, H5F_ACC_RDONLY, access), name));
}

std::string hdf5_bytes(const Hdf5Tree& tree) {
  constexpr std::string_view kPlace = "the file to be written";
  prepare_library();
  const Handle access(H5Pcreate(H5P_FILE_ACCESS), kPlace);
  H5Pset_fapl_core(access, kGrowthBytes, false);
  const Handle file(H5Fcreate(kNoFile, H5F_ACC_TRUNC, H5P_DEFAULT, access), kPlace);
  for (const auto& [path, datasets] : tree) {  // A parent sorts before its children.
    const Handle group(path.empty()
                           ? H5Gopen2(file, "/", H5P_DEFAULT)
                           : H5Gcreate2(file, path.c_str(), H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT),
                       path);
    for (const auto& [name, dataset] : datasets) write_dataset(group, name, dataset);
  }
  Handle::check(H5Fflush(file, H5F_SCOPE_GLOBAL), kPlace);
  const ssize_t size = H5Fget_file_image(file, nullptr, 0);
  Handle::check(size, kPlace);
  std::string bytes(size, '\0');
  Handle::check(H5Fget_file_image(file, bytes.data(), size), kPlace);
  return bytes;
}

}  // namespace neuristor
