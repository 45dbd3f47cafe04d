#include "model/golden/stall_pattern.h"

#include <algorithm>
#include <cmath>

namespace neuristor {

StallPattern::StallPattern(const StallPlan& plan, StalledPort port) : fraction_(plan.fraction) {
  if (plan.fraction > 0) {
    random_ = Random(plan.seed, StreamId::kStalls, {plan.batch, static_cast<std::uint64_t>(port)});
  }
}

// A gap is drawn as a burst is, then stretched to give the wanted fraction on average.
void StallPattern::start_phase() {
  stalled_ = !stalled_;
  const double burst = random_->integer(1, 1 << random_->integer(0, 6));
  const double gap = std::min(burst * (1 - fraction_) / fraction_, 1e15);
  cycles_left_ = static_cast<std::int64_t>(stalled_ ? burst : gap + random_->uniform());
}

Stalls::Stalls(const StallPlan& plan) {
  for (std::size_t port = 0; port < patterns_.size(); ++port) {
    patterns_[port] = {plan, static_cast<StalledPort>(port)};
  }
}

}  // namespace neuristor
