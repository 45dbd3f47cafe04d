#include "model/data/sequences/mat_file.h"

#include <matio.h>
#include <utf8proc.h>

#include <array>
#include <map>
#include <memory>
#include <span>

#include "model/base/error.h"
#include "model/base/files.h"
#include "model/base/subprocess.h"
#include "model/base/text.h"
#include "model/data/array_file.h"
#include "model/data/expansion.h"

namespace neuristor {
namespace {

using Variable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

// matio reports damage only to its log, and may still return a part of an array.
thread_local std::string matio_complaint;

// The message is const only in newer releases of matio.
template <typename Character>
void keep_complaint(int /*level*/, Character* message) {
  if (matio_complaint.empty()) matio_complaint = message;
}

void expect_whole(bool is_read, const std::string& name) {
  if (is_read && matio_complaint.empty()) return;
  throw Error("{}: cannot read as a MAT file{}{:.200}; save or copy it again", name,
              matio_complaint.empty() ? "" : ": ", trim(matio_complaint));
}

std::span<matvar_t* const> cells_of(const matvar_t& variable) {
  if (variable.class_type != MAT_C_CELL || variable.data == nullptr) return {};
  return {static_cast<matvar_t**>(variable.data), variable.nbytes / sizeof(matvar_t*)};
}

// From the sizes alone, so before anything is allocated.
double own_elements(const matvar_t& variable) {
  double count = 1;
  for (int axis = 0; variable.dims != nullptr && axis < variable.rank; ++axis)
    count *= static_cast<double>(variable.dims[axis]);
  return count;
}

// NOLINTNEXTLINE(misc-no-recursion): matio has already followed the same nesting.
double elements_of(const matvar_t& variable) {
  double count = own_elements(variable);
  for (const matvar_t* cell : cells_of(variable)) count += cell != nullptr ? elements_of(*cell) : 0;
  return count;
}

template <typename Stored>
std::vector<double> widened(const matvar_t& variable) {
  const auto* first = static_cast<const Stored*>(variable.data);
  return {first, first + (first != nullptr ? variable.nbytes / sizeof(Stored) : 0)};
}

// With the first axis fastest.
std::vector<double> stored_numbers(const matvar_t& variable, const std::string& name) {
  if (variable.isComplex == 0 &&
      (variable.class_type == MAT_C_CHAR ||
       (variable.class_type >= MAT_C_DOUBLE && variable.class_type <= MAT_C_UINT64))) {
    switch (variable.data_type) {
      case MAT_T_DOUBLE:
        return widened<double>(variable);
      case MAT_T_SINGLE:
        return widened<float>(variable);
      case MAT_T_INT8:
        return widened<std::int8_t>(variable);
      case MAT_T_UINT8:
      case MAT_T_UTF8:
        return widened<std::uint8_t>(variable);
      case MAT_T_INT16:
        return widened<std::int16_t>(variable);
      case MAT_T_UINT16:
      case MAT_T_UTF16:
        return widened<std::uint16_t>(variable);
      case MAT_T_INT32:
        return widened<std::int32_t>(variable);
      case MAT_T_UINT32:
        return widened<std::uint32_t>(variable);
      case MAT_T_INT64:
        return widened<std::int64_t>(variable);
      case MAT_T_UINT64:
        return widened<std::uint64_t>(variable);
      default:
        break;
    }
  }
  throw Error(
      "{}: is not real numbers, text or a cell array of them; convert it with double(), full() or "
      "cellstr(), or save it with -v7",
      name);
}

// From the first axis fastest to the last.
std::vector<double> with_axes_reversed(std::span<const double> stored,
                                       std::span<const std::size_t> shape) {
  std::vector<std::size_t> places{0};
  for (std::size_t stride = 1; const std::size_t size : shape.first(shape.size() - 1)) {
    std::vector<std::size_t> finer;
    for (const std::size_t place : places) {
      for (std::size_t index = 0; index < size; ++index) finer.push_back(place + (index * stride));
    }
    places = std::move(finer);
    stride *= size;
  }
  std::vector<double> values;
  values.reserve(stored.size());
  for (const std::size_t place : places) {
    for (std::size_t at = place; at < stored.size(); at += places.size())
      values.push_back(stored[at]);
  }
  return values;
}

// The rows of a matrix of letters.
std::vector<std::string> texts_of(const matvar_t& variable, const std::string& name) {
  std::vector<std::string> texts(variable.dims[0]);
  std::vector<double> units = stored_numbers(variable, name);
  const bool is_utf8 = variable.data_type == MAT_T_UTF8;
  for (std::size_t at = 0, letter = 0; at < units.size() && !texts.empty(); ++at) {
    const auto unit = static_cast<std::int32_t>(std::clamp(units[at], 0.0, 65535.0));
    if (at > 0 && (!is_utf8 || (unit & 0xC0) != 0x80)) ++letter;
    std::array<std::uint8_t, 4> bytes{static_cast<std::uint8_t>(unit)};
    texts[letter % texts.size()].append(
        bytes.begin(), bytes.begin() + (is_utf8 ? 1 : utf8proc_encode_char(unit, bytes.data())));
  }
  return texts;
}

NamedArray plain_array_of(const matvar_t* variable, const std::string& name) {
  expect_whole(variable != nullptr && variable->rank > 0 && variable->dims != nullptr, name);
  NamedArray array{name, {variable->dims, variable->dims + variable->rank}};
  if (variable->class_type == MAT_C_CHAR) {
    if (elements_of(*variable) > 0) array.texts = texts_of(*variable, name);
    array.shape = {array.texts.size()};

  } else if (elements_of(*variable) > 0) {
    const std::vector<double> stored = stored_numbers(*variable, name);
    expect_whole(static_cast<double>(stored.size()) == elements_of(*variable), name);
    array.numbers = with_axes_reversed(stored, array.shape);
  }
  return array;
}

NamedArray array_of(const matvar_t* variable, const std::string& name) {
  expect_whole(variable != nullptr, name);
  if (variable->class_type != MAT_C_CELL) return plain_array_of(variable, name);
  NamedArray array{name, {cells_of(*variable).size()}};
  for (const matvar_t* cell : cells_of(*variable))
    array.cells.push_back(
        plain_array_of(cell, fmt::format("{}{{{}}}", name, array.cells.size() + 1)));
  return array;
}

using MatFile = std::unique_ptr<mat_t, int (*)(mat_t*)>;

// matio trusts its input, so a process of its own shows first that the job neither crashes nor
// hangs.
template <typename Job>
auto rehearsed(const fs::path& path, double bytes, Job job) {
  const auto attempt = [&] {
    matio_complaint.clear();
    Mat_LogInitFunc("neuristor", keep_complaint);
    const MatFile file(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close);
    expect_whole(file != nullptr, path);
    return job(file.get());
  };
  Worker rehearsal(
      [&](const Worker::Send& send) {
        limit_processor_time(static_cast<std::size_t>(bytes));
        static_cast<void>(attempt());
        send("");
      },
      path.string() + ": damaged MAT file: its reading");
  static_cast<void>(rehearsal.receive());
  return attempt();
}

}  // namespace

ArrayFile open_mat(const fs::path& path) {
  const auto file_bytes = static_cast<double>(fs::file_size(path));
  const std::map<std::string, double> sizes = rehearsed(path, file_bytes, [&](mat_t* file) {
    std::map<std::string, double> found;
    while (const Variable variable{Mat_VarReadNextInfo(file), Mat_VarFree}) {
      if (variable->name != nullptr) found.emplace(variable->name, elements_of(*variable));
    }
    expect_whole(!found.empty(), path);
    return found;
  });
  ArrayFile arrays;
  for (const auto& [key, size] : sizes) arrays.names.push_back(key);
  arrays.read = [=](const std::string& key) {
    const std::string name = fmt::format("{}: {}", path.string(), key);
    const double bytes = sizes.at(key) * sizeof(double);
    if (bytes > kArrayLimitBytes)
      throw Error("{}: is past the limit of 2^28 values; give a part of it", name);
    Expansion(name, file_bytes).add_unpacked(sizes.at(key));
    return rehearsed(path, file_bytes + bytes, [&](mat_t* file) {
      return array_of(Variable(Mat_VarRead(file, key.c_str()), Mat_VarFree).get(), name);
    });
  };
  return arrays;
}

}  // namespace neuristor
