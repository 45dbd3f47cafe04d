#include "model/base/files.h"

#include <sys/resource.h>

#include <csignal>
#include <iterator>

#include "tb/support/expectations.h"

namespace neuristor {
namespace {

TEST(Files, failed_write_keeps_the_old_contents_and_leaves_nothing_behind) {
  const TemporaryFolder folder;
  const fs::path path = folder.path() / "kept";
  write_file_atomically(path, "old");

  std::signal(SIGXFSZ, SIG_IGN);
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{.rlim_cur = 10, .rlim_max = usual.rlim_max};
  ::setrlimit(RLIMIT_FSIZE, &small);
  EXPECT_THAT([&] { write_file_atomically(path, std::string(100, 'x')); },
              fails_with("kept: cannot write: File too large"));
  ::setrlimit(RLIMIT_FSIZE, &usual);

  EXPECT_EQ(read_file(path, 100), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(Files, read_refuses_an_endless_file_at_its_limit) {
  EXPECT_THAT([] { return read_file("/dev/zero", 1000); }, fails_with("limit of 1000 bytes"));
}

}  // namespace
}  // namespace neuristor
