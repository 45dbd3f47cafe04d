#include "sim/eda/lockstep/testbench.h"

#include <fmt/format.h>

#include <bit>
#include <utility>

#include "model/base/random.h"

namespace neuristor {

Testbench::Testbench(const sc_core::sc_module_name& name, CoreWires& wires, const CoreBuild& build,
                     Tiles& tiles)
    : ClockedModule(name, wires),
      build_(build),
      ports_(build.variant()),
      golden_("golden", wires, build.variant()),
      tile_array_("tile_array", wires, build.variant(), tiles),
      host_("host_driver", wires, build.variant()),
      fixed_trace_(build.variant(), golden_.registers(), golden_.leaky_constants(),
                   golden_.continues()) {}

BatchResult Testbench::run(const BatchPlan& plan) {
  plan_ = &plan;
  result_ = {};
  done_ = {};
  sample_start_.reset();
  Random random(plan.host.stalls.seed, StreamId::kPowerUpState, {plan.host.stalls.batch});
  if (!rtl_) rtl_ = build_.power_up(random.integer(1, std::numeric_limits<int>::max()));
  host_.begin(plan.host);
  tile_array_.plan_stalls(plan.host.stalls);
  wires().host.write({});  // Reset, from the very next cycle.
  sc_core::sc_start();
  if (!plan.stays_powered) {
    if (!plan.coverage_path.empty()) rtl_->write_coverage(plan.coverage_path.c_str());
    rtl_.reset();  // Closes the wave file.
  }

  result_.counters = golden_.registers().counters;
  return std::move(result_);
}

// The two sides are quicker in long turns, in which each has the processor's predictors to itself.
// A turn ends wherever the batch might.
void Testbench::on_edge() {
  constexpr std::size_t kLongestTurn = 256;
  constexpr std::size_t kLongestSharedTurn = 4096;  // It pays for the start of a thread.
  GoldenCycle& now = unchecked_.emplace_back(wires().host.read(), wires().tiles.read(),
                                             wires().core.read(), wires().place.read());
  now.against_fixed = fixed_trace_.watch(now.host, now.tiles, now.outputs);
  if (plan_->on_cycle) plan_->on_cycle(now.host, now.tiles, now.outputs);
  const bool may_end = (now.host.class_ready & now.outputs.class_valid) != 0;
  if (plan_->has_two_threads && !may_end) {
    if (unchecked_.size() == kLongestSharedTurn) hand_over();
  } else if (may_end || unchecked_.size() == kLongestTurn ||
             result_.cycles + std::ssize(unchecked_) > plan_->last_cycle) {
    catch_up();
  }
}

void Testbench::hand_over() {
  if (second_thread_.valid()) second_thread_.get();
  if (result_.mismatch) {
    catch_up();
    return;
  }
  std::swap(unchecked_, handed_over_);
  second_thread_ = std::async(std::launch::async, [this] { check_turn(handed_over_); });
}

void Testbench::check_turn(std::vector<GoldenCycle>& turn) {
  for (const GoldenCycle& golden : turn) {
    if (result_.mismatch) break;
    if (rtl_ && golden.host.rst_n == 0) {
      check_reset(golden);
    } else if (rtl_) {
      check(golden);
    } else if (golden.host.rst_n != 0) {
      observe(golden.host, golden.outputs);
      ++result_.cycles;
    }
  }
  turn.clear();
}

void Testbench::catch_up() {
  if (second_thread_.valid()) second_thread_.get();
  check_turn(unchecked_);
  if (result_.cycles > plan_->last_cycle || result_.mismatch ||
      done_.samples() == plan_->host.samples) {
    sc_core::sc_pause();
  }
}

void Testbench::check(const GoldenCycle& golden) {
  if (!plan_->wave_path.empty() && result_.cycles == plan_->first_wave_cycle) {
    rtl_->record_waves(plan_->wave_path.c_str());
  }
  const bool assertions_hold = rtl_->cycle(golden.host, golden.tiles, rtl_ports_);
  if (assertions_hold && ports_.agree(golden.outputs, rtl_ports_)) {
    observe(golden.host, rtl_ports_);
    if (golden.against_fixed) report_mismatch(*golden.against_fixed);
  } else {
    std::vector<Difference> differences = ports_.differences(golden.outputs, rtl_ports_);
    if (!assertions_hold) differences.push_back({"assertions_hold", 1, 0});
    report_mismatch(golden, std::move(differences));
  }
  ++result_.cycles;
}

// A reset must end a pulse at once, not at the next edge. At power-up there is nothing to end.
void Testbench::check_reset(const GoldenCycle& golden) {
  rtl_->cycle(golden.host, golden.tiles, rtl_ports_);
  sample_start_.reset();
  reads_.clear();
  writes_.clear();
  std::vector<Difference> lines{{"pulse_up_o", 0, rtl_ports_.pulse_up},
                                {"pulse_down_o", 0, rtl_ports_.pulse_down},
                                {"cell_set_o", 0, rtl_ports_.cell_set},
                                {"cell_reset_o", 0, rtl_ports_.cell_reset}};
  std::erase_if(lines, [](const Difference& line) { return line.rtl == 0; });
  if (result_.cycles > 0 && !lines.empty()) report_mismatch(golden, std::move(lines));
}

void Testbench::report_mismatch(const GoldenCycle& golden, std::vector<Difference> differences) {
  std::string transfer = transfer_of(golden.outputs, differences.front().signal);
  report_mismatch({.layer = golden.place.layer,
                   .neuron = golden.place.neuron,
                   .step = golden.place.step,
                   .differences = std::move(differences),
                   .transfer = std::move(transfer)});
}

std::string Testbench::transfer_of(const CorePorts& outputs, const std::string& signal) const {
  if (signal.starts_with("axi_r") && !reads_.empty())
    return "the read of register " + register_name(reads_.front());
  if (signal.starts_with("axi_b") && !writes_.empty())
    return "the write to register " + register_name(writes_.front());
  if (!signal.starts_with("row_")) return "";
  const CorePorts& offer = outputs.row_valid != 0 ? outputs : rtl_ports_;
  const int lane = signal.ends_with(']') ? signal.end()[-2] - '0' : 0;
  return fmt::format("row {} of layer {}", (offer.row_group * build_.variant().lanes()) + lane,
                     offer.row_layer);
}

void Testbench::observe_bus(const HostPorts& host, const CorePorts& rtl) {
  if ((host.axi_arvalid & rtl.axi_arready) != 0) reads_.push_back(host.axi_araddr);
  if ((host.axi_awvalid & rtl.axi_awready) != 0) writes_.push_back(host.axi_awaddr);
  if ((host.axi_rready & rtl.axi_rvalid) != 0) reads_.pop_front();
  if ((host.axi_bready & rtl.axi_bvalid) != 0) writes_.pop_front();
}

void Testbench::report_mismatch(Mismatch mismatch) {
  mismatch.sample = plan_->host.first_sample + done_.samples();
  mismatch.cycle = result_.cycles;
  result_.mismatch = std::move(mismatch);
}

void Testbench::observe_update(const CorePorts& rtl, int lane) {
  result_.saturations += std::popcount(static_cast<unsigned>(rtl.trace_clamped[lane]));
  if (!plan_->keeps_trace) return;
  const Word address = (rtl.trace_group << build_.variant().lane_bits) + lane;
  const std::vector<Word>& wanted = plan_->traced_addresses;
  if (wanted.empty() || std::ranges::binary_search(wanted, address)) {
    result_.trace.push_back({traced_state(rtl, lane), address});
  }
}

void Testbench::observe(const HostPorts& host, const CorePorts& rtl) {
  observe_bus(host, rtl);
  if (!sample_start_ && (host.event_valid & rtl.event_ready) != 0) {
    sample_start_ = result_.cycles;
  }
  for (int lane = 0; (rtl.trace_lanes >> lane) != 0; ++lane) {
    observe_update(rtl, lane);
  }
  if ((host.class_ready & rtl.class_valid) != 0) {
    result_.decisions.push_back({rtl.class_index, rtl.class_score});
    if (!done_.take_class(plan_->host)) return;
    result_.sample_cycles.push_back(result_.cycles + 1 - sample_start_.value_or(0));
    sample_start_ = result_.cycles + 1;
    plan_->on_class(result_);
  }
}

}  // namespace neuristor
