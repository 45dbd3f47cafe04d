// Reads NumPy's .npy format: plain or structured, of either byte order and either axis order.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

// One member of each element. A plain array has a single field, with no name.
struct NpyField {
  std::string name{};
  std::string title{};  // NumPy's second name for it. Mostly empty.
  std::string type{};   // As NumPy spells it, such as "<f4".
  std::size_t offset = 0;
  double (*decode)(const char* bytes, bool big_endian) = nullptr;  // Null unless it is a number.
};

class NpyArray {
 public:
  // Borrows the bytes. Throws an Error unless they are a whole npy file.
  NpyArray(std::string_view bytes, std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<std::size_t>& shape() const { return shape_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_structured() const { return is_structured_; }
  // True for a plain array of NumPy's types U and S.
  [[nodiscard]] bool is_text() const;
  [[nodiscard]] const std::vector<NpyField>& fields() const { return fields_; }

  // By its name or title, in any letter case. Throws an Error unless there is such a field, and it
  // holds numbers.
  [[nodiscard]] const NpyField& field(std::string_view name) const;

  // `index` counts with the last axis fastest, however the array is stored.
  [[nodiscard]] double at(std::size_t index, const NpyField& field) const;
  // Of a plain array. Throws an Error if it holds text.
  [[nodiscard]] double at(std::size_t index) const { return at(index, fields_.front()); }
  // As UTF-8. Bytes (type S) that are not UTF-8 are taken for Latin-1. Throws an Error unless
  // is_text().
  [[nodiscard]] std::string text_at(std::size_t index) const;

 private:
  void parse_header(std::string_view text);
  void add_field(NpyField field, const std::vector<std::size_t>& shape);
  void expect_numbers(const NpyField& field) const;
  [[nodiscard]] std::string_view element(std::size_t index) const;

  std::string name_;
  std::vector<NpyField> fields_;
  std::vector<std::size_t> shape_;
  std::size_t size_ = 0;
  std::size_t element_bytes_ = 0;
  bool is_structured_ = false;
  bool first_axis_fastest_ = false;
  std::string_view data_;
};

}  // namespace neuristor
