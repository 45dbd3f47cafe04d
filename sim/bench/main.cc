// The measurements of `make bench` that only C++ can make.
//   neuristor_bench peak       what one core does of nothing but multiply-adds
//   neuristor_bench rtl RUN    the Verilated core with no golden model beside it
#include <fmt/format.h>

#include <exception>
#include <string_view>
#include <vector>

#include "sim/bench/native/peak_rate.h"
#include "sim/bench/native/rtl_alone.h"

int main(int argc, char** argv) try {
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  if (words.size() == 1 && words[0] == "peak") {
    fmt::print("{{\"flops_per_s\": {}}}\n", neuristor::peak_flops_per_s());
  } else if (words.size() == 2 && words[0] == "rtl") {
    fmt::print("{{\"cycles_per_s\": {}}}\n", neuristor::rtl_alone_cycles_per_s(words[1]));
  } else {
    std::fputs("usage: neuristor_bench peak | rtl RUN\n", stderr);
    return 2;
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "neuristor_bench: %s\n", error.what());
  return 2;
}
