#include "model/store/safetensors.h"

#include "model/base/files.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TensorFile parse_tensors(const std::string& bytes) {
  const TemporaryFolder folder;
  write_file_atomically(folder.path() / "t", bytes);
  return read_tensors(folder.path() / "t");
}

std::string example(float last = 6) {
  return serialise({{{"w", Eigen::MatrixXf{{1, 2, 3}, {4, 5, last}}}}, {{"note", "text"}}, {}, {}});
}

TEST(Safetensors, data_is_stored_row_by_row) {
  const std::array<float, 6> row_major{1, 2, 3, 4, 5, 6};
  EXPECT_TRUE(
      example().ends_with({reinterpret_cast<const char*>(row_major.data()), sizeof row_major}));
  EXPECT_EQ(parse_tensors(example()).tensor("w", 2, 3)(1, 0), 4);
}

TEST(Safetensors, truncation_wrong_shapes_and_nan_are_refused) {
  for (std::size_t size = 0; size < example().size(); ++size) {
    EXPECT_THAT([&] { return parse_tensors(example().substr(0, size)); }, fails_with("truncated"));
  }
  EXPECT_THAT([] { return parse_tensors(example()).tensor("w", 3, 2); }, fails_with("w is 2 x 3"));
  EXPECT_THAT([] { return parse_tensors(example(NAN)); }, fails_with("not finite"));
}

TEST(Safetensors, a_damaged_byte_gives_an_error_or_tensors_that_fit_the_file) {
  Random random = test_random(1);
  int refused = 0;
  for (int trial = 0; trial < 500; ++trial) {
    std::string bytes = example();
    bytes[random.bits() % bytes.size()] = static_cast<char>(random.integer('!', 'z'));
    try {
      for (const auto& [name, matrix] : parse_tensors(bytes).tensors) EXPECT_EQ(matrix.size(), 6);
    } catch (const Error&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 250);
}

}  // namespace
}  // namespace neuristor
