// The interface of a Verilated build of the core, which is loaded as a shared library. This header
// is compiled on both sides, so it includes nothing but the ports.
#pragma once

#include "neuristor/systemc/core_ports.h"

namespace neuristor {

// Signed ports are sign-extended on this side of the interface.
struct SignedPortBits {
  int dac = 0;
  int adc = 0;
  int current = 0;
  int v = 0;
  int score = 0;
  int pulse_count = 0;
};

class RtlCore {
 public:
  RtlCore() = default;
  RtlCore(const RtlCore&) = delete;
  RtlCore& operator=(const RtlCore&) = delete;
  virtual ~RtlCore() = default;

  // Applies one cycle's inputs, samples the outputs just before the rising edge, and then makes
  // that edge. Returns false if an assertion has failed.
  virtual bool cycle(const HostPorts& host, const TilePorts& tiles, CorePorts& outputs) = 0;

  // Records every signal from now on. Only a build with tracing can.
  virtual void record_waves(const char* path) = 0;
};

// The library's one export. Flip-flops and RAMs power up with random contents, from the seed.
using MakeRtlCore = RtlCore*(const SignedPortBits& bits, int power_up_seed);
inline constexpr const char* kMakeRtlCoreSymbol = "neuristor_make_rtl_core";

}  // namespace neuristor
