// The interface of a simulated core. A Verilated one is loaded as a shared library. This header is
// compiled on both sides, so it includes nothing but the ports.
#pragma once

#include "model/golden/core_ports.h"

namespace neuristor {

class RtlCore {
 public:
  RtlCore() = default;
  RtlCore(const RtlCore&) = delete;
  RtlCore& operator=(const RtlCore&) = delete;
  virtual ~RtlCore() = default;

  // Applies one cycle's inputs, samples the outputs just before the rising edge, and then makes
  // that edge. Returns false if an assertion has failed.
  virtual bool cycle(const HostPorts& host, const TilePorts& tiles, CorePorts& outputs) = 0;

  // Each of these does something only in a build that has the feature.
  virtual void record_waves(const char* /*path*/) {}
  virtual void write_coverage(const char* /*path*/) {}
};

// The library's one export. Flip-flops and RAMs power up with random contents, from the seed.
using MakeRtlCore = RtlCore*(int power_up_seed);
inline constexpr const char* kMakeRtlCoreSymbol = "neuristor_make_rtl_core";

}  // namespace neuristor
