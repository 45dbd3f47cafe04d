#include "model/base/text.h"

#include <vector>

#include "model/base/files.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) {
  const TemporaryFolder folder;
  write_file_atomically(folder.path() / "text", bytes);
  return read_text_file(folder.path() / "text", 100);
}

TEST(Text, every_encoding_and_line_end_reads_the_same) {
  for (const std::string& bytes :
       {"xµ\n"s, "\xEF\xBB\xBFxµ\r\n"s, "xµ\r"s, "\xFF\xFEx\0\xB5\0\r\0\n\0"s,
        "\xFE\xFF\0x\0\xB5\0\n"s, "x\0\xB5\0\n\0"s, "\0x\0\xB5\0\n"s}) {
    EXPECT_EQ(decoded(bytes), "xµ\n");
  }
}

TEST(Text, utf16_that_ends_inside_a_character_is_refused) {
  EXPECT_THAT([] { return decoded("\xFF\xFEx\0y"s); }, fails_with("byte 4: not valid UTF-16LE"));
}

TEST(Text, nearest_name_survives_swapped_letters_and_case) {
  const std::vector<std::string> names{"steps", "epochs", "seed"};
  EXPECT_EQ(nearest("EPOHCS", names), "epochs");
}

TEST(Text, shell_quoting_leaves_only_plain_words_bare) {
  EXPECT_EQ(shell_quote("runs/a-1"), "runs/a-1");
  EXPECT_EQ(shell_quote("it's $HOME"), R"('it'\''s $HOME')");
  EXPECT_EQ(shell_quote(""), "''");
}

}  // namespace
}  // namespace neuristor
