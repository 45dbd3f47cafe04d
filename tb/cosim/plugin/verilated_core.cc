// Wraps the Verilated core as an RtlCore. It is compiled with each variant of the RTL, not by
// CMake.
#include <Vneuristor_core.h>
#include <verilated.h>

#include <cstdint>
#include <memory>
#include <type_traits>

#include "neuristor/cosim/rtl_plugin.h"

#if VM_TRACE_FST
#include <verilated_fst_c.h>
using WaveFile = VerilatedFstC;
#elif VM_TRACE
#include <verilated_vcd_c.h>
using WaveFile = VerilatedVcdC;
#endif

namespace neuristor {
namespace {

template <typename Port>
void drive(Port& port, std::int64_t value, int bits = 32) {
  port = static_cast<Port>(value & ((std::int64_t{1} << bits) - 1));
}

std::int64_t as_signed(std::uint64_t port, int bits) {
  return static_cast<std::int64_t>(port << (64 - bits)) >> (64 - bits);
}

VerilatedContext* prepare(VerilatedContext& context, int power_up_seed) {
  constexpr int kRandomise = 2;
  context.threads(1);
  context.randReset(kRandomise);
  context.randSeed(power_up_seed);
  context.fatalOnError(false);
  context.traceEverOn(VM_TRACE != 0);
  Verilated::threadContextp(&context);
  return &context;
}

class VerilatedCore final : public RtlCore {
 public:
  VerilatedCore(const SignedPortBits& bits, int power_up_seed)
      : bits_(bits), core_(prepare(context_, power_up_seed)) {}
  ~VerilatedCore() override { core_.final(); }

  bool cycle(const HostPorts& host, const TilePorts& tiles, CorePorts& outputs) override {
    context_.assertOn(host.rst_n != 0);  // Before reset, the state is arbitrary.
    apply(host, tiles);
    settle(0);
    sample(outputs);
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

 private:
  void apply(const HostPorts& host, const TilePorts& tiles) {
    drive(core_.rst_ni, host.rst_n);
    drive(core_.reg_write_valid_i, host.reg_write_valid);
    drive(core_.reg_write_address_i, host.reg_write_address);
    drive(core_.reg_write_data_i, host.reg_write_data);
    drive(core_.reg_read_address_i, host.reg_read_address);
    drive(core_.input_valid_i, host.input_valid);
    drive(core_.input_code_i, host.input_code, bits_.dac);
    drive(core_.class_ready_i, host.class_ready);
    drive(core_.row_ready_i, tiles.row_ready);
    drive(core_.read_ready_i, tiles.read_ready);
    drive(core_.column_valid_i, tiles.column_valid);
    drive(core_.column_code_i, tiles.column_code, bits_.adc);
    drive(core_.pulse_ready_i, tiles.pulse_ready);
  }

  void sample(CorePorts& outputs) const {
    outputs = {
        .trace_valid = core_.trace_valid_o,
        .trace_address = core_.trace_address_o,
        .trace_a = as_signed(core_.trace_a_o, bits_.current),
        .trace_current = as_signed(core_.trace_current_o, bits_.current),
        .trace_x1 = core_.trace_x1_o,
        .trace_x2 = core_.trace_x2_o,
        .trace_v = as_signed(core_.trace_v_o, bits_.v),
        .trace_u = as_signed(core_.trace_u_o, bits_.v),
        .trace_clamped = core_.trace_clamped_o,
        .reg_write_ready = core_.reg_write_ready_o,
        .reg_read_data = core_.reg_read_data_o,
        .input_ready = core_.input_ready_o,
        .class_valid = core_.class_valid_o,
        .class_index = core_.class_index_o,
        .class_score = as_signed(core_.class_score_o, bits_.score),
        .row_valid = core_.row_valid_o,
        .row_layer = core_.row_layer_o,
        .row_index = core_.row_index_o,
        .row_code = as_signed(core_.row_code_o, bits_.dac),
        .row_pulses = as_signed(core_.row_pulses_o, bits_.pulse_count),
        .read_valid = core_.read_valid_o,
        .read_layer = core_.read_layer_o,
        .column_ready = core_.column_ready_o,
        .pulse_valid = core_.pulse_valid_o,
        .pulse_layer = core_.pulse_layer_o,
        .pulse_neuron = core_.pulse_neuron_o,
        .pulse_level = as_signed(core_.pulse_level_o, bits_.pulse_count),
        .pulse_width = core_.pulse_width_o,
        .pulse_last = core_.pulse_last_o,
        .pulse_up = core_.pulse_up_o,
        .pulse_down = core_.pulse_down_o,
    };
  }

  // Cycle n is sampled at 10 n ns, and its edge comes 5 ns later.
  void settle(CData clock) {
    constexpr int kHalfPeriodNs = 5;
    core_.clk_i = clock;
    core_.eval();
#if VM_TRACE
    if (waves_) waves_->dump(context_.time());
#endif
    if (core_.rst_ni != 0) context_.timeInc(kHalfPeriodNs);
  }

  SignedPortBits bits_;
  VerilatedContext context_;
  Vneuristor_core core_;
#if VM_TRACE
  std::unique_ptr<WaveFile> waves_;
#endif
};

}  // namespace

extern "C" [[gnu::visibility("default")]] RtlCore* neuristor_make_rtl_core(
    const SignedPortBits& bits, int power_up_seed) {
  return new VerilatedCore(bits, power_up_seed);
}
static_assert(std::is_same_v<decltype(neuristor_make_rtl_core), MakeRtlCore>);

}  // namespace neuristor
