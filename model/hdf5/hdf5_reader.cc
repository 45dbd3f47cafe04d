
#include <algorithm>
#include <utility>

#include "model/base/subprocess.h"
#include "model/data/expansion.h"
#include "model/hdf5/hdf5_library.h"
#include "model/hdf5/hdf5_tree.h"

namespace neuristor {
namespace {

class TreeReader {
 public:
  TreeReader(const std::string& name, std::size_t file_bytes)
      : name_(name), expansion_(name, static_cast<double>(file_bytes)) {}

  Hdf5Tree read(hid_t file) {
    for (pending_ = {""}; !pending_.empty();) {
      const std::string path = std::move(pending_.back());
      pending_.pop_back();
      read_group(Hdf5Handle(H5Gopen2(file, (path + "/").c_str(), H5P_DEFAULT), name_), path);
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
    Hdf5Handle::check(H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &members),
                      name_);
    return members;
  }

  void read_group(hid_t group, const std::string& path) {
    Hdf5Datasets& datasets = tree_[path];
    for (const std::string& member : members_of(group)) {
      if (++objects_ > kMostObjects || std::ranges::count(path, '/') > kDeepest) {
        throw Error("{}: has more than {} objects, or {} levels of groups", name_, kMostObjects,
                    kDeepest);
      }
      const std::string place = fmt::format("{}:{}/{}", name_, path, member);
      const Hdf5Handle object(H5Oopen(group, member.c_str(), H5P_DEFAULT), place);
      const H5I_type_t kind = H5Iget_type(object);
      if (kind == H5I_DATASET) datasets[member] = read_dataset(object, place);
      if (kind == H5I_GROUP) pending_.push_back(fmt::format("{}/{}", path, member));
    }
  }

  Hdf5Dataset read_dataset(hid_t source, const std::string& place) {
    const Hdf5Handle space(H5Dget_space(source), place);
    const Hdf5Handle type(H5Dget_type(source), place);
    expect_values_in_file(source, place);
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

    Hdf5Dataset dataset{.shape = {sizes.begin(), sizes.end()}};
    if (kind == H5T_STRING) {
      dataset.type = Hdf5Dataset::Type::kText;
      dataset.texts = read_texts(source, type, static_cast<std::size_t>(count), place);
    } else if (kind == H5T_FLOAT || kind == H5T_INTEGER || kind == H5T_ENUM) {
      if (bytes_each <= 4) dataset.type = Hdf5Dataset::Type::kFloat32;
      if (kind != H5T_FLOAT) dataset.type = Hdf5Dataset::Type::kInteger;
      if (H5Tequal(type, boolean_type(place)) > 0) dataset.type = Hdf5Dataset::Type::kBoolean;
      dataset.numbers.resize(static_cast<std::size_t>(count));
      if (count > 0) read_into(dataset.numbers.data(), source, H5T_NATIVE_DOUBLE, place);
    }
    return dataset;
  }

  const std::string& name_;
  Expansion expansion_;
  Hdf5Tree tree_;
  std::vector<std::string> pending_;
  int objects_ = 0;
  double values_ = 0;
};

Hdf5Tree read_tree(std::string_view bytes, const std::string& name) {
  const Hdf5Handle access = access_in_memory(name);
  Hdf5Handle::check(H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size()), name);
  return TreeReader(name, bytes.size())
      .read(Hdf5Handle(H5Fopen(kNoFile, H5F_ACC_RDONLY, access), name));
}

void send_tree(const Hdf5Tree& tree, const Worker::Send& send) {
  const auto send_count = [&](std::size_t count) { send(std::to_string(count)); };
  send_count(tree.size());
  for (const auto& [path, datasets] : tree) {
    send(path);
    send_count(datasets.size());
    for (const auto& [name, dataset] : datasets) {
      send(name);
      send(message_of(dataset.shape));
      send(message_of(dataset.numbers));
      send_count(static_cast<std::size_t>(dataset.type));
      send_count(dataset.texts.size());
      for (const std::string& text : dataset.texts) send(text);
    }
  }
}

Hdf5Tree receive_tree(Worker& worker) {
  const auto count = [&] { return std::stoul(worker.receive()); };
  Hdf5Tree tree;
  for (auto groups = count(); groups > 0; --groups) {
    Hdf5Datasets& datasets = tree[worker.receive()];
    for (auto members = count(); members > 0; --members) {
      Hdf5Dataset& dataset = datasets[worker.receive()];
      dataset.shape = values_in<int>(worker.receive());
      dataset.numbers = values_in<double>(worker.receive());
      dataset.type = static_cast<Hdf5Dataset::Type>(count());
      dataset.texts.resize(count());
      for (std::string& text : dataset.texts) text = worker.receive();
    }
  }
  return tree;
}

}  // namespace

// The library trusts its input: a few wrong bytes can crash it, or send it round a loop for ever.
Hdf5Tree parse_hdf5(std::string_view bytes, const std::string& name) {
  if (!bytes.starts_with(kHdf5Magic)) throw Error("{}: not an HDF5 file, as NIR is", name);
  Worker worker(
      [&](const Worker::Send& send) {
        limit_processor_time(bytes.size());
        send_tree(read_tree(bytes, name), send);
      },
      name + ": damaged HDF5: its reading");
  return receive_tree(worker);
}

}  // namespace neuristor
