#include "model/data/npy_array.h"

#include <fmt/ranges.h>

#include <iconv.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "model/base/error.h"
#include "model/base/text.h"
#include "model/data/byte_order.h"

namespace neuristor {
namespace {

using Decode = decltype(NpyField::decode);

template <typename Element>
double decode(const char* bytes, bool big_endian) {
  return static_cast<double>(
      load_number<Element>(bytes, big_endian ? std::endian::big : std::endian::little));
}

// IEEE 754's binary16: a sign, 5 bits of exponent and 10 of fraction.
double decode_half(const char* bytes, bool big_endian) {
  const auto word = static_cast<int>(decode<std::uint16_t>(bytes, big_endian));
  const int exponent = (word >> 10) & 31;
  const int fraction = word & 1023;
  const double sign = word >> 15 == 0 ? 1 : -1;
  if (exponent == 31) return fraction == 0 ? sign * INFINITY : NAN;
  return sign * std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
}

Decode decoder_of(const std::string& kind_and_size) {
  const std::map<std::string, Decode> decoders{
      {"f4", decode<float>},         {"f8", decode<double>},        {"i1", decode<std::int8_t>},
      {"i2", decode<std::int16_t>},  {"i4", decode<std::int32_t>},  {"i8", decode<std::int64_t>},
      {"u1", decode<std::uint8_t>},  {"u2", decode<std::uint16_t>}, {"u4", decode<std::uint32_t>},
      {"u8", decode<std::uint64_t>}, {"b1", decode<std::uint8_t>},  {"f2", decode_half}};
  const auto found = decoders.find(kind_and_size);
  return found != decoders.end() ? found->second : nullptr;
}

// Nothing if the bytes are not text in that encoding.
std::optional<std::string> utf8_from(const char* encoding, std::string_view bytes) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding),
                                                          iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char* source = const_cast<char*>(bytes.data());
  char* target = text.data();
  std::size_t source_left = bytes.size();
  std::size_t target_left = text.size();
  iconv(converter.get(), &source, &source_left, &target, &target_left);
  if (source_left != 0) return std::nullopt;
  text.resize(text.size() - target_left);
  return text;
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

// Up to its shape, if it has one.
NpyField next_field(Tokens& tokens) {
  tokens.expect("(");
  NpyField field;
  const bool has_title = tokens.take("(");
  if (has_title) field.title = tokens.text();
  field.name = tokens.text();
  if (has_title) tokens.expect(")");
  field.type = tokens.text();
  return field;
}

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
      add_field({.type = tokens.text()}, {});
      if (!is_text()) expect_numbers(fields_[0]);
    } else {
      for (is_structured_ = true; !tokens.take("]"); tokens.expect(")")) {
        const NpyField field = next_field(tokens);
        add_field(field, tokens.take("(") ? tokens.sizes() : std::vector<std::size_t>{});
      }
    }
  }
  if (!missing.empty()) throw Error("{}: the npy header has no {}", name_, *missing.begin());
}

void NpyArray::add_field(NpyField field, const std::vector<std::size_t>& shape) {
  const std::string& type = field.type;
  if (type.size() >= 2 && type[1] == 'O') {  // They make the whole array a pickle.
    throw Error(
        "{}: has the type {}, of Python objects; save it with .astype(str) or a numeric type",
        name_, type);
  }
  if (type.size() < 3) throw Error("{}: has the type {}, expected floats or integers", name_, type);
  const std::size_t bytes =
      product(type[1] == 'U' ? 4 : 1, {std::strtoull(type.c_str() + 2, nullptr, 10)});
  field.offset = element_bytes_;
  field.decode = shape.empty() ? decoder_of(type.substr(1)) : nullptr;
  fields_.push_back(std::move(field));
  element_bytes_ += product(bytes, shape);
}

// With no bytes to an element, the file's size would not bound their number.
bool NpyArray::is_text() const {
  return !is_structured_ && element_bytes_ > 0 &&
         (fields_[0].type[1] == 'U' || fields_[0].type[1] == 'S');
}

void NpyArray::expect_numbers(const NpyField& field) const {
  if (field.decode != nullptr) return;
  throw Error("{}:{}{} has the type {}{}, expected floats or integers", name_,
              field.name.empty() ? "" : " the field ", field.name, field.type,
              is_text() ? ", which is text" : "");
}

const NpyField& NpyArray::field(std::string_view name) const {
  const std::string wanted = lower_case(name);
  for (const NpyField& each : fields_) {
    if (lower_case(each.name) != wanted && lower_case(each.title) != wanted) continue;
    expect_numbers(each);
    return each;
  }
  throw Error("{}: has no field {}", name_, name);
}

std::string_view NpyArray::element(std::size_t index) const {
  if (first_axis_fastest_) {
    std::size_t stored = 0;
    for (std::size_t axis = shape_.size(); axis-- > 0; index /= shape_[axis]) {
      stored = (stored * shape_[axis]) + (index % shape_[axis]);
    }
    index = stored;
  }
  return data_.substr(index * element_bytes_, element_bytes_);
}

double NpyArray::at(std::size_t index, const NpyField& field) const {
  expect_numbers(field);
  return field.decode(&element(index)[field.offset], field.type[0] == '>');
}

std::string NpyArray::text_at(std::size_t index) const {
  if (!is_text()) throw Error("{}: does not hold text", name_);
  const std::string& type = fields_[0].type;
  const char* wide = type[0] == '>' ? "UTF-32BE" : "UTF-32LE";
  std::optional<std::string> text = utf8_from(type[1] == 'U' ? wide : "UTF-8", element(index));
  if (!text && type[1] == 'S') text = utf8_from("ISO-8859-1", element(index));
  if (!text) throw Error("{}: damaged: element {} is not Unicode text", name_, index);
  text->erase(text->find_last_not_of('\0') + 1);  // NumPy pads with zeros.
  return *text;
}

}  // namespace neuristor
