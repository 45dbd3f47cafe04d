#include "neuristor/data/npy_array.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <set>
#include <utility>

#include "neuristor/base/error.h"
#include "neuristor/base/text.h"
#include "neuristor/data/byte_order.h"

namespace neuristor {
namespace {

using Decode = decltype(NpyField::decode);

template <typename Element>
double decode(const char* bytes, bool big_endian) {
  return static_cast<double>(
      load_number<Element>(bytes, big_endian ? std::endian::big : std::endian::little));
}

Decode decoder_of(const std::string& kind_and_size) {
  const std::map<std::string, Decode> decoders{
      {"f4", decode<float>},         {"f8", decode<double>},        {"i1", decode<std::int8_t>},
      {"i2", decode<std::int16_t>},  {"i4", decode<std::int32_t>},  {"i8", decode<std::int64_t>},
      {"u1", decode<std::uint8_t>},  {"u2", decode<std::uint16_t>}, {"u4", decode<std::uint32_t>},
      {"u8", decode<std::uint64_t>}, {"b1", decode<std::uint8_t>}};
  const auto found = decoders.find(kind_and_size);
  return found != decoders.end() ? found->second : nullptr;
}

// Stops growing beyond the size of any file, so that a false header cannot overflow it.
std::size_t product(std::size_t first, const std::vector<std::size_t>& factors) {
  constexpr double kBeyondAnyFile = 0x1p45;
  auto result = static_cast<double>(first);
  for (const std::size_t factor : factors) {
    result = std::min(result * static_cast<double>(factor), kBeyondAnyFile);
  }
  return static_cast<std::size_t>(result);
}

// The header is a Python literal.
class Tokens {
 public:
  Tokens(std::string_view text, const std::string& name) : rest_(text), name_(name) {}

  // Commas are passed over like blanks: the brackets are enough to tell what belongs together.
  bool take(std::string_view token) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(", \t\n"), rest_.size()));
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!take(token)) throw unexpected(token);
  }

  std::string text() {
    const bool has_double_quotes = take("\"");
    if (!has_double_quotes && !take("'")) throw unexpected("text in quotes");
    const std::size_t length = rest_.find(has_double_quotes ? '"' : '\'');
    if (length == std::string_view::npos) throw unexpected("a closing quote");
    return std::string(std::exchange(rest_, rest_.substr(length + 1)).substr(0, length));
  }

  // The rest of a tuple whose opening bracket has been taken.
  std::vector<std::size_t> sizes() {
    std::vector<std::size_t> sizes;
    while (!take(")")) {
      const auto [end, failure] =
          std::from_chars(rest_.data(), rest_.data() + rest_.size(), sizes.emplace_back());
      if (failure != std::errc{}) throw unexpected("a size");
      rest_.remove_prefix(end - rest_.data());
      take("L");  // As Python 2 wrote them.
    }
    return sizes;
  }

  [[nodiscard]] Error unexpected(std::string_view wanted) const {
    return Error("{}: damaged or unsupported npy header: expected {} at \"{:.20}\"", name_, wanted,
                 trim(rest_));
  }

 private:
  std::string_view rest_;
  const std::string& name_;
};

}  // namespace

NpyArray::NpyArray(std::string_view bytes, std::string name) : name_(std::move(name)) {
  constexpr std::size_t kLengthAt = 8;
  constexpr std::size_t kHeaderLimitBytes = 1 << 16;
  if (bytes.size() < kLengthAt + 4) throw Error("{}: truncated inside its npy header", name_);
  if (!bytes.starts_with(kNpyMagic)) throw Error("{}: not an npy file", name_);
  const int version = static_cast<std::uint8_t>(bytes[kNpyMagic.size()]);
  if (version < 1 || version > 3) {
    throw Error("{}: npy version {} is not supported, expected 1 to 3", name_, version);
  }
  const auto length = static_cast<std::size_t>(
      (version == 1 ? decode<std::uint16_t> : decode<std::uint32_t>)(&bytes[kLengthAt], false));
  bytes.remove_prefix(kLengthAt + (version == 1 ? 2 : 4));
  if (length > bytes.size()) throw Error("{}: truncated inside its npy header", name_);
  if (length > kHeaderLimitBytes) {
    throw Error("{}: its npy header is past the limit of {} bytes", name_, kHeaderLimitBytes);
  }
  parse_header(bytes.substr(0, length));
  data_ = bytes.substr(length);
  size_ = product(1, shape_);
  if (product(element_bytes_, shape_) != data_.size()) {
    throw Error("{}: truncated or damaged: {} bytes of data do not make {} of {}", name_,
                data_.size(), shape_.empty() ? "1" : fmt::to_string(fmt::join(shape_, " x ")),
                is_structured_ ? fmt::format("{} bytes", element_bytes_) : fields_[0].type);
  }
}

void NpyArray::parse_header(std::string_view text) {
  Tokens tokens(text, name_);
  std::set<std::string> missing{"descr", "fortran_order", "shape"};
  for (tokens.expect("{"); !tokens.take("}");) {
    const std::string key = tokens.text();
    if (missing.erase(key) == 0) throw Error("{}: the npy header has a stray {}", name_, key);
    tokens.expect(":");
    if (key == "shape") {
      tokens.expect("(");
      shape_ = tokens.sizes();
    } else if (key == "fortran_order") {
      first_axis_fastest_ = tokens.take("True");
      if (!first_axis_fastest_) tokens.expect("False");
    } else if (!tokens.take("[")) {
      add_field("", tokens.text(), {});
      static_cast<void>(field(""));
    } else {
      for (is_structured_ = true; !tokens.take("]"); tokens.expect(")")) {
        tokens.expect("(");
        const std::string name = tokens.text();
        const std::string type = tokens.text();
        add_field(name, type, tokens.take("(") ? tokens.sizes() : std::vector<std::size_t>{});
      }
    }
  }
  if (!missing.empty()) throw Error("{}: the npy header has no {}", name_, *missing.begin());
}

void NpyArray::add_field(std::string name, std::string type,
                         const std::vector<std::size_t>& shape) {
  if (type.size() < 3 || type[1] == 'O') {  // Python objects make the whole array a pickle.
    throw Error("{}: has the type {}, expected float32, float64 or integers", name_, type);
  }
  const Decode decoder = shape.empty() ? decoder_of(type.substr(1)) : nullptr;
  const std::size_t bytes =
      product(type[1] == 'U' ? 4 : 1, {std::strtoull(type.c_str() + 2, nullptr, 10)});
  fields_.push_back({std::move(name), std::move(type), element_bytes_, decoder});
  element_bytes_ += product(bytes, shape);
}

const NpyField& NpyArray::field(std::string_view name) const {
  const auto found = std::ranges::find(fields_, lower_case(name),
                                       [](const NpyField& each) { return lower_case(each.name); });
  if (found == fields_.end()) throw Error("{}: has no field {}", name_, name);
  if (found->decode == nullptr) {
    throw Error("{}:{}{} has the type {}, expected float32, float64 or integers", name_,
                name.empty() ? "" : " the field ", name, found->type);
  }
  return *found;
}

double NpyArray::at(std::size_t index, const NpyField& field) const {
  if (first_axis_fastest_) {
    std::size_t stored = 0;
    for (std::size_t axis = shape_.size(); axis-- > 0; index /= shape_[axis]) {
      stored = (stored * shape_[axis]) + (index % shape_[axis]);
    }
    index = stored;
  }
  return field.decode(&data_[(index * element_bytes_) + field.offset], field.type[0] == '>');
}

}  // namespace neuristor
