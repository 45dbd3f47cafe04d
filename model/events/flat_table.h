// The root table of a FlatBuffer, with every access checked against the buffer's bounds.
#pragma once

#include <flatbuffers/flatbuffers.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "model/base/error.h"
#include "model/data/byte_order.h"

namespace neuristor {

// Fields count from 0, in the order of the schema. Each member throws an Error if they are damaged.
class FlatTable {
 public:
  // Borrows the buffer, which starts with its size. It is a string so that it is aligned.
  FlatTable(const std::string& buffer, std::string_view identifier, std::string place)
      : verifier_(reinterpret_cast<const std::uint8_t*>(buffer.data()), buffer.size()),
        place_(std::move(place)) {
    constexpr std::size_t kRootAt = 4;
    constexpr std::size_t kIdentifierAt = 8;
    if (buffer.size() < kIdentifierAt + identifier.size() ||
        load_number<std::uint32_t>(buffer.data(), std::endian::little) > buffer.size() - kRootAt) {
      throw Error("{}: truncated or damaged: it is shorter than it says", place_);
    }
    if (buffer.compare(kIdentifierAt, identifier.size(), identifier) != 0) {
      throw Error("{}: damaged: it is not marked {}", place_, identifier);
    }
    check(verifier_.VerifyOffset(kRootAt) != 0);
    table_ = flatbuffers::GetSizePrefixedRoot<flatbuffers::Table>(buffer.data());
    check(table_->VerifyTableStart(verifier_));
  }

  template <typename Number>
  [[nodiscard]] Number number(int field, Number if_absent) const {
    check(table_->VerifyField<Number>(verifier_, slot_of(field), 1));
    const auto* bytes = reinterpret_cast<const char*>(table_->GetAddressOf(slot_of(field)));
    return bytes != nullptr ? load_number<Number>(bytes, std::endian::little) : if_absent;
  }

  // The bytes of a string, or of a vector of structs. Empty if it is absent.
  [[nodiscard]] std::string_view elements(int field, std::size_t bytes_each) const {
    check(table_->VerifyOffset(verifier_, slot_of(field)));
    const auto* start = table_->GetPointer<const std::uint8_t*>(slot_of(field));
    if (start == nullptr) return {};
    check(verifier_.VerifyVectorOrString(start, bytes_each));
    const auto* count = reinterpret_cast<const char*>(start);
    return {count + sizeof(std::uint32_t),
            bytes_each * load_number<std::uint32_t>(count, std::endian::little)};
  }

 private:
  static flatbuffers::voffset_t slot_of(int field) {
    return static_cast<flatbuffers::voffset_t>(4 + (2 * field));
  }

  void check(bool is_sound) const {
    if (!is_sound) throw Error("{}: damaged: an offset or a size in it is out of bounds", place_);
  }

  flatbuffers::Verifier verifier_;
  std::string place_;
  const flatbuffers::Table* table_ = nullptr;
};

}  // namespace neuristor
