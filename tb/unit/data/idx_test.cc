#include "model/data/idx.h"

#include <algorithm>
#include <string_view>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

using namespace std::string_literals;

IdxArray parse(std::string_view bytes) {
  ByteSource source{"f", [&](std::span<char> buffer) {
                      const std::size_t count = bytes.copy(buffer.data(), buffer.size());
                      bytes.remove_prefix(count);
                      return count;
                    }};
  return read_idx(source);
}

std::string two_by_three() { return "\0\0\x08\x02\0\0\0\x02\0\0\0\x03\1\2\3\4\5\xFF"s; }

TEST(Idx, sizes_are_big_endian_and_values_unsigned) {
  const IdxArray array = parse(two_by_three());
  EXPECT_THAT(array.shape, testing::ElementsAre(2, 3));
  EXPECT_THAT(array.values, testing::ElementsAre(1, 2, 3, 4, 5, 255));
}

TEST(Idx, every_truncation_is_called_one) {
  for (std::size_t size = 0; size < two_by_three().size(); ++size) {
    EXPECT_THAT([&] { return parse(two_by_three().substr(0, size)); }, fails_with("f: truncated"));
  }
}

TEST(Idx, false_headers_are_refused_with_their_cause) {
  EXPECT_THAT([] { return parse("<html>"); }, fails_with("not an IDX file"));
  EXPECT_THAT([] { return parse("\0\0\x0D\x01\0\0\0\0"s); }, fails_with("element type 0D"));
  EXPECT_THAT([] { return parse("\0\0\x08\x01\0\0\0\0"s); }, fails_with("size 0"));
  EXPECT_THAT([] { return parse("\0\0\x08\x03"s + std::string(12, '\xFF')); }, fails_with("limit"));
  EXPECT_THAT([] { return parse(two_by_three() + "x"); }, fails_with("more data"));
}

}  // namespace
}  // namespace neuristor
