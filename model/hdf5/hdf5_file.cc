#include "model/hdf5/hdf5_file.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <deque>
#include <fstream>
#include <memory>
#include <numeric>

#include "model/base/subprocess.h"
#include "model/data/expansion.h"
#include "model/hdf5/hdf5_library.h"

namespace neuristor {
namespace {

std::uint64_t size_of(const FileDescriptor& file) { return ::lseek(file.get(), 0, SEEK_END); }

// The library fills as much memory as a damaged length asks for, before anything can check it.
void limit_memory_growth() {
  constexpr rlim_t kGrowthBytes = rlim_t{384} << 20;
  rlim_t pages = 0;
  if (!(std::ifstream("/proc/self/statm") >> pages)) return;
  rlimit limit{};
  ::getrlimit(RLIMIT_AS, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, (pages * ::sysconf(_SC_PAGESIZE)) + kGrowthBytes);
  ::setrlimit(RLIMIT_AS, &limit);
}

// The worker ends if one step takes this much processor time. The longest row takes far less.
void start_timed_step() {
  const itimerval limit{.it_interval = {}, .it_value = {.tv_sec = 3, .tv_usec = 0}};
  ::setitimer(ITIMER_PROF, &limit, nullptr);
}

using FileJob = std::function<void(hid_t file, const Worker::Send& send)>;

Worker start_reading(const FileDescriptor& descriptor, const std::string& name,
                     const FileJob& job) {
  const auto open_and_run = [&](const Worker::Send& send) {
    limit_memory_growth();
    start_timed_step();
    const std::string path = fmt::format("/proc/self/fd/{}", descriptor.get());
    const hid_t file = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access_on_disk(name));
    if (file < 0) throw Error("{}: truncated, damaged or not HDF5; copy or unpack it again", name);
    job(Hdf5Handle(file, name), send);
  };
  return Worker(open_and_run, name + ": damaged HDF5: its reading");
}

// Link by link, so that none to another file is followed.
bool is_in(hid_t file, const std::string& path) {
  for (std::size_t end = 0; end != std::string::npos;) {
    end = path.find('/', end + 1);
    H5L_info_t link{};
    if (H5Lget_info(file, path.substr(0, end).c_str(), &link, H5P_DEFAULT) < 0 ||
        link.type != H5L_TYPE_HARD) {
      return false;
    }
  }
  return true;
}

hid_t open_dataset(hid_t file, const std::string& path, const std::string& name) {
  if (!is_in(file, path)) throw Error("{}: has no dataset {}", name, path);
  return H5Dopen2(file, path.c_str(), H5P_DEFAULT);
}

bool is_number(hid_t type) {
  return H5Tget_class(type) == H5T_FLOAT || H5Tget_class(type) == H5T_INTEGER;
}

// An open dataset of one axis.
struct Column {
  Column(hid_t file, const std::string& path, const std::string& name)
      : place(fmt::format("{}:/{}", name, path)),
        dataset(open_dataset(file, path, name), place),
        space(H5Dget_space(dataset), place),
        type(H5Dget_type(dataset), place) {
    expect_values_in_file(dataset, place);
    if (const int axes = H5Sget_simple_extent_ndims(space); axes != 1) {
      throw Error("{}: has {} axes, expected one, with an element for each sample", place, axes);
    }
    H5Sget_simple_extent_dims(space, &length, nullptr);
    hsize_t file_bytes = 0;
    H5Fget_filesize(file, &file_bytes);
    if (length > std::min<hsize_t>(kMostHdf5Rows, file_bytes)) {
      throw Error("{}: has {} elements; the limit is {}, and one for each byte of the file", place,
                  length, kMostHdf5Rows);
    }
  }

  std::string place;
  Hdf5Handle dataset;
  Hdf5Handle space;
  Hdf5Handle type;
  hsize_t length = 0;
};

class ListReader {
 public:
  ListReader(hid_t file, const std::string& path, const std::string& name)
      : column_(file, path, name),
        element_(element_type(column_), column_.place),
        values_of_halves_(tabulate_halves()),
        list_type_(H5Tvlen_create(values_of_halves_.empty() ? H5T_NATIVE_DOUBLE : element_),
                   column_.place) {}

  [[nodiscard]] std::vector<double> read(hsize_t row) const {
    const std::string& place = column_.place;
    const hsize_t one = 1;
    const Hdf5Handle target(H5Screate_simple(1, &one, nullptr), place);
    H5Sselect_hyperslab(column_.space, H5S_SELECT_SET, &row, nullptr, &one, nullptr);
    hvl_t list{};
    Hdf5Handle::check(
        H5Dread(column_.dataset, list_type_, target, column_.space, H5P_DEFAULT, &list), place);
    const std::unique_ptr<void, herr_t (*)(void*)> owner(list.p, H5free_memory);
    if (list.len > kLongestHdf5Row) {
      throw Error("{}: element {} has {} values; the limit is {}", place, row, list.len,
                  kLongestHdf5Row);
    }
    std::vector<double> values(list.len);
    if (values_of_halves_.empty()) {
      std::copy_n(static_cast<const double*>(list.p), list.len, values.begin());
    } else {
      std::ranges::transform(std::span(static_cast<const std::uint16_t*>(list.p), list.len),
                             values.begin(), [&](int bits) { return values_of_halves_[bits]; });
    }
    return values;
  }

 private:
  static hid_t element_type(const Column& column) {
    const hid_t element = H5Tget_class(column.type) == H5T_VLEN ? H5Tget_super(column.type) : -1;
    if (element >= 0 && is_number(element)) return element;
    throw Error("{}: expected lists of numbers, as h5py.vlen_dtype makes them", column.place);
  }

  // The library converts float16 bit by bit, so it is asked for each of the values only once.
  [[nodiscard]] std::vector<double> tabulate_halves() const {
    if (H5Tget_class(element_) != H5T_FLOAT || H5Tget_size(element_) != 2) return {};
    std::vector<std::uint16_t> patterns(1 << 16);
    std::iota(patterns.begin(), patterns.end(), 0);
    std::vector<double> values(patterns.size());
    std::ranges::copy(std::as_bytes(std::span(patterns)),
                      reinterpret_cast<std::byte*>(values.data()));
    Hdf5Handle::check(
        H5Tconvert(element_, H5T_NATIVE_DOUBLE, values.size(), values.data(), nullptr, H5P_DEFAULT),
        column_.place);
    return values;
  }

  Column column_;
  Hdf5Handle element_;
  std::vector<double> values_of_halves_;
  Hdf5Handle list_type_;
};

}  // namespace

Hdf5File::Hdf5File(const fs::path& path)
    : name_(path.string()), file_(::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (!file_.is_open()) throw_system_error(path, "read");
  std::string start(2, '\0');
  if (::pread(file_.get(), start.data(), start.size(), 0) > 0 && start == "\x1F\x8B") {
    visit_file(path, [&](const ByteSource& source) { unpack(source); });
  }
}

Hdf5File::Hdf5File(const ByteSource& source) : name_(source.name) { unpack(source); }

void Hdf5File::unpack(const ByteSource& source) {
  const fs::path folder = fs::temp_directory_path();
  std::string path = folder / "neuristor-hdf5-XXXXXX";
  file_ = FileDescriptor(::mkostemp(path.data(), O_CLOEXEC));
  if (!file_.is_open()) throw_system_error(folder, "create a temporary file");
  ::unlink(path.c_str());
  std::string block(1 << 16, '\0');
  std::uint64_t total = 0;
  for (std::size_t count = source.read(block); count > 0; count = source.read(block)) {
    total += count;
    if (total > kHdf5FileLimitBytes) {
      throw Error("{}: unpacks to more than the limit of {} bytes; unpack it yourself", name_,
                  kHdf5FileLimitBytes);
    }
    if (!file_.write_all({block.data(), count})) {
      throw_system_error(folder,
                         fmt::format("unpack {} here (TMPDIR names another folder)", name_));
    }
  }
}

bool Hdf5File::has(const std::string& path) const {
  const auto job = [&](hid_t file, const Worker::Send& send) {
    send(is_in(file, path) ? "yes" : "");
  };
  return !start_reading(file_, name_, job).receive().empty();
}

std::size_t Hdf5File::length(const std::string& path) const {
  const auto job = [&](hid_t file, const Worker::Send& send) {
    send(std::to_string(Column(file, path, name_).length));
  };
  return std::stoul(start_reading(file_, name_, job).receive());
}

std::vector<double> Hdf5File::numbers(const std::string& path) const {
  const auto job = [&](hid_t file, const Worker::Send& send) {
    const Column column(file, path, name_);
    if (!is_number(column.type)) throw Error("{}: expected numbers", column.place);
    std::vector<double> values(column.length);
    if (!values.empty()) read_into(values.data(), column.dataset, H5T_NATIVE_DOUBLE, column.place);
    send(message_of(values));
  };
  return values_in<double>(start_reading(file_, name_, job).receive());
}

std::vector<std::string> Hdf5File::texts(const std::string& path) const {
  const auto job = [&](hid_t file, const Worker::Send& send) {
    const Column column(file, path, name_);
    const std::size_t count = H5Tget_class(column.type) == H5T_STRING ? column.length : 0;
    send(std::to_string(count));
    for (const std::string& text : read_texts(column.dataset, column.type, count, column.place)) {
      send(text);
    }
  };
  Worker worker = start_reading(file_, name_, job);
  Expansion expansion(name_, static_cast<double>(size_of(file_)));
  std::vector<std::string> texts(std::stoul(worker.receive()));
  for (std::string& text : texts) {
    text = worker.receive();
    expansion.add_unpacked(static_cast<double>(text.size()));
  }
  return texts;
}

void Hdf5File::for_each_row(const std::vector<std::string>& paths, std::span<const int> rows,
                            const RowVisitor& visit) const {
  const auto job = [&](hid_t file, const Worker::Send& send) {
    std::deque<ListReader> readers;
    for (const std::string& path : paths) readers.emplace_back(file, path, name_);
    for (const int row : rows) {
      start_timed_step();
      for (const ListReader& reader : readers) send(message_of(reader.read(row)));
    }
  };
  Worker worker = start_reading(file_, name_, job);
  Expansion expansion(name_, static_cast<double>(size_of(file_)));  // Rows can share their bytes.
  std::vector<std::vector<double>> lists(paths.size());
  for (const int row : rows) {
    for (std::vector<double>& list : lists) {
      list = values_in<double>(worker.receive());
      expansion.add_unpacked(static_cast<double>(sizeof(double) * list.size()));
    }
    visit(row, lists);
  }
}

}  // namespace neuristor
