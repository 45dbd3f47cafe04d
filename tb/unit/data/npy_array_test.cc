#include "model/data/npy_array.h"

#include <gmock/gmock.h>

#include <cmath>

#include "model/base/error.h"
#include "model/data/npy.h"

namespace neuristor {
namespace {

using namespace std::string_view_literals;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::string npy_file(std::string_view type, int count, std::string_view data) {
  const std::string header =
      fmt::format("{{'descr': {}, 'fortran_order': False, 'shape': ({},)}}\n", type, count);
  return fmt::format("{}\1{}{}{}{}{}", kNpyMagic, '\0', static_cast<char>(header.size()), '\0',
                     header, data);
}

TEST(NpyArrays, float16_has_its_subnormals_and_infinities) {
  const std::string bytes =
      npy_file("'>f2'", 7, "\x3C\x00\xC1\x00\x7B\xFF\x00\x01\x03\xFF\xFC\x00\x7E\x00"sv);
  const NpyArray array(bytes, "a");
  EXPECT_EQ(array.at(0), 1);
  EXPECT_EQ(array.at(1), -2.5);
  EXPECT_EQ(array.at(2), 65504);
  EXPECT_EQ(array.at(3), 0x1p-24);
  EXPECT_EQ(array.at(4), 0x1p-14 - 0x1p-24);
  EXPECT_EQ(array.at(5), -INFINITY);
  EXPECT_TRUE(std::isnan(array.at(6)));
}

TEST(NpyArrays, text_comes_as_utf8_without_its_padding) {
  const std::string wide = npy_file("'<U2'", 2, "\xE9\0\0\0\0\0\0\0a\0\0\0\x08\xF4\1\0"sv);
  EXPECT_EQ(NpyArray(wide, "a").text_at(0), "é");
  EXPECT_EQ(NpyArray(wide, "a").text_at(1), "a\U0001F408");
  const std::string narrow = npy_file("'|S3'", 3, "\xC3\xA9\0\xE9\0\0\0\0\0"sv);
  EXPECT_EQ(NpyArray(narrow, "a").text_at(0), "é");
  EXPECT_EQ(NpyArray(narrow, "a").text_at(1), "é");
  EXPECT_EQ(NpyArray(narrow, "a").text_at(2), "");
}

TEST(NpyArrays, text_and_objects_are_not_numbers) {
  EXPECT_THAT([] { return parse_npy(npy_file("'|S1'", 1, "7"), "a"); },
              ThrowsMessage<Error>(HasSubstr("a: has the type |S1, which is text")));
  EXPECT_THAT([] { return parse_npy(npy_file("'|O'", 1, ""), "a"); },
              ThrowsMessage<Error>(HasSubstr(".astype(str)")));
}

}  // namespace
}  // namespace neuristor
