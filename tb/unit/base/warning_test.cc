#include "model/base/warning.h"

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(Warning, each_is_kept_and_heard_once_in_order) {
  std::vector<std::string> heard;
  const WarningLog log([&](std::string_view text) { heard.emplace_back(text); });
  for (const int row : {7, 2, 7}) warn("row {}", row);
  EXPECT_THAT(heard, testing::ElementsAre("row 7", "row 2"));
  EXPECT_EQ(WarningLog::so_far(), heard);
}

TEST(Warning, an_inner_log_keeps_its_warnings_from_the_outer_one) {
  const WarningLog outer;
  {
    const WarningLog inner;
    warn("a trial");
  }
  warn("the result");
  EXPECT_THAT(WarningLog::so_far(), testing::ElementsAre("the result"));
}

}  // namespace
}  // namespace neuristor
