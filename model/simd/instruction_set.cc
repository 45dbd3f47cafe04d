#include "model/simd/instruction_set.h"

#include <fmt/ranges.h>
#include <hwy/targets.h>

#include <cstdint>
#include <vector>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

// Newer releases of Highway have several kinds of AVX-512, and take SSE2 for granted.
const char* name_of(std::int64_t target) {
  if (target <= HWY_AVX3) return "AVX-512";
  const bool is_portable = target == HWY_STATIC_TARGET || (target & (HWY_SCALAR | HWY_EMU128)) != 0;
  return is_portable ? "portable" : hwy::TargetName(target);
}

// Asking Highway what the processor has also makes it choose the best of all, disabled or not.
std::vector<std::int64_t> usable_targets() {
  std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  hwy::GetChosenTarget().Update(targets.front());
  return targets;
}

}  // namespace

const char* instruction_set_name() { return name_of(usable_targets().front()); }

void use_instruction_set(std::string_view name) {
  std::vector<std::string_view> usable;
  for (const std::int64_t target : usable_targets()) {
    if (lower_case(usable.emplace_back(name_of(target))) != lower_case(name)) continue;
    hwy::DisableTargets(target - 1);  // The lower bits are the better ones.
    hwy::GetChosenTarget().Update(target);
    return;
  }
  throw Error("the instruction set is {}, but this processor has: {}", name,
              fmt::join(usable, ", "));
}

}  // namespace neuristor
