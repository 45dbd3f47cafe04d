#include "model/backend/threshold/trace_filter.h"

#include <cstddef>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "model/backend/threshold/trace_filter.cc"
#include <hwy/foreach_target.h>

#include "model/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace neuristor::HWY_NAMESPACE {
namespace {

// The inputs from `input` on, in the widest vectors that fit.
template <class Tag>
HWY_INLINE void advance_from(Tag tag, std::size_t input, TraceFilter filter, InputTraces traces,
                             float floor) {
  for (; input + hn::Lanes(tag) <= traces.crossed.size(); input += hn::Lanes(tag)) {
    const auto q = hn::LoadU(tag, traces.q + input);
    const auto before = hn::LoadU(tag, traces.p + input);
    const auto p = before + (hn::Set(tag, filter.p_leak) * (q - before));
    hn::StoreU(p, tag, traces.p + input);
    hn::StoreU(hn::Max(hn::Set(tag, filter.q_kept) * q, hn::Set(tag, kClearOfSubnormals)), tag,
               traces.q + input);
    hn::StoreU(hn::IfThenElseZero(p > hn::Set(tag, floor), hn::Set(tag, 1)) -
                   hn::IfThenElseZero(before > hn::Set(tag, floor), hn::Set(tag, 1)),
               tag, &traces.crossed[input]);
  }
  if constexpr (hn::MaxLanes(Tag()) > 1)
    advance_from(hn::Half<Tag>(), input, filter, traces, floor);
}

void advance_traces(TraceFilter filter, InputTraces traces, float floor) {
  advance_from(RowTag(), 0, filter, traces, floor);
}

}  // namespace
}  // namespace neuristor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace neuristor {

HWY_EXPORT(advance_traces);

void TraceFilter::advance(InputTraces traces, float floor) const {
  HWY_DYNAMIC_DISPATCH(advance_traces)(*this, traces, floor);
}

}  // namespace neuristor
#endif
