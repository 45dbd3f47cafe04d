#include "sim/eda/gates/gate_build.h"

#include <fmt/ranges.h>

#include <sstream>

#include "model/base/error.h"
#include "sim/eda/gates/glitches.h"
#include "sim/eda/lockstep/build_cache.h"
#include "sim/eda/lockstep/host.h"
#include "sim/eda/lockstep/port_table.h"

namespace neuristor {
namespace {

template <typename Bundle>
struct Lane {
  const Port<Bundle>* port;
  int index;
  std::span<const Net> nets;
};

template <typename Bundle>
std::vector<Lane<Bundle>> lanes_of(const std::vector<Port<Bundle>>& ports,
                                   const std::map<std::string, Nets>& nets) {
  std::vector<Lane<Bundle>> lanes;
  for (const Port<Bundle>& port : ports) {
    const auto found = nets.find(port.name);
    if (found == nets.end() || std::ssize(found->second) != Word{port.bits} * port.lanes) {
      throw Error("the netlist has no port {} of {} bits", port.name, port.bits * port.lanes);
    }
    for (int lane = 0; lane < port.lanes; ++lane) {
      lanes.push_back(
          {&port, lane, std::span(found->second).subspan(Word{lane} * port.bits, port.bits)});
    }
  }
  return lanes;
}

constexpr std::array kCounts{&GateActivity::toggles, &GateActivity::glitches, &GateActivity::duties,
                             &GateActivity::reads, &GateActivity::writes};

std::string to_text(const GateActivity& activity) {
  std::string text = fmt::format("{}\n", activity.cycles);
  for (const auto counts : kCounts)
    text += fmt::format("{} {}\n", (activity.*counts).size(), fmt::join(activity.*counts, " "));
  return text;
}

class GateCore final : public RtlCore {
 public:
  GateCore(const GateBuild& build, std::span<const double> delays_ns, int seed)
      : ports_(build.variant()),
        host_(lanes_of(ports_.host, build.netlist().inputs)),
        tiles_(lanes_of(ports_.tiles, build.netlist().inputs)),
        outputs_(lanes_of(ports_.outputs, build.netlist().outputs)),
        abort_(build.netlist().outputs.at("abort_o")),
        gates_(build.netlist(), seed),
        idle_(gates_.activity()) {
    if (!delays_ns.empty()) glitches_.emplace(build.netlist(), delays_ns);
  }

  bool cycle(const HostPorts& host, const TilePorts& tiles, CorePorts& outputs) override {
    for (const auto& [port, lane, nets] : host_) gates_.drive(nets, port->get(host, lane));
    for (const auto& [port, lane, nets] : tiles_) gates_.drive(nets, port->get(tiles, lane));
    gates_.settle(host.rst_n == 0);
    if (gates_.sample(abort_) != 0) gates_.settle(true);
    for (const auto& [port, lane, nets] : outputs_) {
      port->set_bits(outputs, lane, static_cast<Word>(gates_.sample(nets)));
    }
    if ((host.event_valid & outputs.event_ready) != 0 && !std::exchange(has_begun_, true)) {
      gates_.restart_activity();
    }
    if (has_begun_ && glitches_) sample_glitches();
    gates_.clock();
    constexpr int kIdleCycles = Host::kRestCycles / 4;
    if (!has_begun_ && ++early_cycles_ % kIdleCycles == 0) {
      idle_ = gates_.activity();
      gates_.restart_activity();
    }
    return true;
  }

  void write_coverage(const char* path) override {
    GateActivity working = gates_.activity();
    if (glitches_) glitches_->complete(working);
    write_file_atomically(path, to_text(idle_) + to_text(working));
  }

 private:
  // A cycle with delays takes long, so only some are followed. Their distance is prime, so that it
  // does not keep step with the core's own rhythm.
  void sample_glitches() {
    constexpr int kEveryCycles = 31;
    const std::int64_t phase = working_cycles_++ % kEveryCycles;
    if (phase == 0) before_ = gates_.values();
    if (phase == 1) glitches_->add_cycle(before_, gates_.values());
  }

  PortTable ports_;
  std::vector<Lane<HostPorts>> host_;
  std::vector<Lane<TilePorts>> tiles_;
  std::vector<Lane<CorePorts>> outputs_;
  Nets abort_;
  GateSimulator gates_;
  GateActivity idle_;
  std::optional<GlitchCounter> glitches_;
  NetValues before_;
  std::int64_t early_cycles_ = 0;
  std::int64_t working_cycles_ = 0;
  bool has_begun_ = false;
};

}  // namespace

std::unique_ptr<RtlCore> GateBuild::power_up(int seed) const {
  return std::make_unique<GateCore>(*this, delays_ns_, seed);
}

CoreActivity read_activity(const fs::path& coverage) {
  std::istringstream counts(read_file(coverage, kBuildFileLimitBytes));
  CoreActivity both;
  for (GateActivity* activity : {&both.idle, &both.working}) {
    counts >> activity->cycles;
    for (const auto member : kCounts) {
      std::size_t size = 0;
      counts >> size;
      (activity->*member).resize(size);
      for (double& count : activity->*member) counts >> count;
    }
  }
  return both;
}

}  // namespace neuristor
