// Wraps the Verilated core as an RtlCore. It is compiled with each variant of the RTL, not by
// CMake. The two .inc files are written with each, from the table of ports.
#include <Vneuristor_top.h>
#include <verilated.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <memory>
#include <type_traits>

#include "sim/eda/lockstep/rtl_plugin.h"

#if VM_COVERAGE
#include <verilated_cov.h>
#endif
#if VM_TRACE_FST
#include <verilated_fst_c.h>
using WaveFile = VerilatedFstC;
#elif VM_TRACE
#include <verilated_vcd_c.h>
using WaveFile = VerilatedVcdC;
#endif

namespace neuristor {
namespace {

// Verilator keeps a port in whole bytes, with the lowest first.
template <int kBits>
constexpr std::uint64_t kMask = (std::uint64_t{1} << kBits) - 1;

template <int kBits, int kLanes, typename Port>
void drive(Port& port, std::int64_t value) {
  port = static_cast<Port>(value & kMask<kBits>);
}

template <int kBits, int kLanes, typename Port>
void drive(Port& port, const LaneWords& values) {
  unsigned __int128 bits = 0;
  static_assert(sizeof(Port) <= sizeof bits);
  for (int lane = kLanes - 1; lane >= 0; --lane)
    bits = bits << kBits | (values[lane] & kMask<kBits>);
  std::memcpy(static_cast<void*>(&port), &bits, sizeof port);
}

template <int kBits, bool kSigned, typename Port>
std::int64_t lane_of(const Port& port, std::size_t lane) {
  const std::size_t first_byte = lane * kBits / 8;
  std::uint64_t word = 0;
  std::memcpy(&word, reinterpret_cast<const char*>(&port) + first_byte,
              std::min(sizeof word, sizeof port - first_byte));
  word = word >> (lane * kBits % 8) << (64 - kBits);
  return kSigned ? static_cast<std::int64_t>(word) >> (64 - kBits)
                 : static_cast<std::int64_t>(word >> (64 - kBits));
}

template <int kBits, int kLanes, bool kSigned, typename Port>
void sample(const Port& port, std::int64_t& value) {
  constexpr int kUnused = 64 - kBits;
  value = static_cast<std::int64_t>(port);
  if (kSigned) value = value << kUnused >> kUnused;
}

template <int kBits, int kLanes, bool kSigned, typename Port>
void sample(const Port& port, LaneWords& values) {
  for (int lane = 0; lane < kLanes; ++lane) {
    values[lane] = static_cast<std::int32_t>(lane_of<kBits, kSigned>(port, lane));
  }
}

VerilatedContext* prepare(VerilatedContext& context, int power_up_seed) {
  constexpr int kRandomise = 2;
  context.threads(1);
  context.randReset(VM_COVERAGE != 0 ? 0 : kRandomise);
  context.randSeed(power_up_seed);
  context.fatalOnError(false);
  context.traceEverOn(VM_TRACE != 0);
  Verilated::threadContextp(&context);
  return &context;
}

class VerilatedCore final : public RtlCore {
 public:
  explicit VerilatedCore(int power_up_seed) : core_(prepare(context_, power_up_seed)) {}
  ~VerilatedCore() override { core_.final(); }

  bool cycle([[maybe_unused]] const HostPorts& host, [[maybe_unused]] const TilePorts& tiles,
             [[maybe_unused]] CorePorts& outputs) override {
    context_.assertOn(host.rst_n != 0);  // Before reset, the state is arbitrary.
#include "drive_inputs.inc"
    settle(0);
#include "sample_outputs.inc"
    settle(1);
    return !context_.gotError();
  }

  void record_waves([[maybe_unused]] const char* path) override {
#if VM_TRACE
    constexpr int kAllLevels = 99;
    waves_ = std::make_unique<WaveFile>();
    core_.trace(waves_.get(), kAllLevels);
    waves_->open(path);
#endif
  }

  void write_coverage([[maybe_unused]] const char* path) override {
#if VM_COVERAGE
    context_.coveragep()->forcePerInstance(true);
    context_.coveragep()->write(path);
#endif
  }

 private:
  // Cycle n is sampled at 10 n ns, and its edge comes 5 ns later.
  void settle(CData clock) {
    constexpr int kHalfPeriodNs = 5;
    core_.clk_i = clock;
    core_.eval();
    if (core_.rst_ni == 0) return;  // A reset takes no time, and each time can be dumped only once.
#if VM_TRACE
    if (waves_) waves_->dump(context_.time());
#endif
    context_.timeInc(kHalfPeriodNs);
  }

  VerilatedContext context_;
  Vneuristor_top core_;
#if VM_TRACE
  std::unique_ptr<WaveFile> waves_;
#endif
};

}  // namespace

extern "C" [[gnu::visibility("default")]] RtlCore* neuristor_make_rtl_core(int power_up_seed) {
  return new VerilatedCore(power_up_seed);
}
static_assert(std::is_same_v<decltype(neuristor_make_rtl_core), MakeRtlCore>);

}  // namespace neuristor
