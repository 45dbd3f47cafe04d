#include "sim/eda/gates/gate_build.h"

#include <fmt/format.h>

#include <sstream>

#include "model/base/error.h"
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

std::string to_text(const GateActivity& activity) {
  return fmt::format("{} {} {}\n", activity.cycles, fmt::join(activity.toggles, " "),
                     fmt::join(activity.ram_accesses, " "));
}

class GateCore final : public RtlCore {
 public:
  GateCore(const GateBuild& build, int seed)
      : ports_(build.variant()),
        host_(lanes_of(ports_.host, build.netlist().inputs)),
        tiles_(lanes_of(ports_.tiles, build.netlist().inputs)),
        outputs_(lanes_of(ports_.outputs, build.netlist().outputs)),
        abort_(build.netlist().outputs.at("abort_o")),
        gates_(build.netlist(), seed),
        idle_(gates_.activity()) {}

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
    gates_.clock();
    constexpr int kIdleCycles = Host::kRestCycles / 4;
    if (!has_begun_ && ++early_cycles_ % kIdleCycles == 0) {
      idle_ = gates_.activity();
      gates_.restart_activity();
    }
    return true;
  }

  void write_coverage(const char* path) override {
    write_file_atomically(path, to_text(idle_) + to_text(gates_.activity()));
  }

 private:
  PortTable ports_;
  std::vector<Lane<HostPorts>> host_;
  std::vector<Lane<TilePorts>> tiles_;
  std::vector<Lane<CorePorts>> outputs_;
  Nets abort_;
  GateSimulator gates_;
  GateActivity idle_;
  std::int64_t early_cycles_ = 0;
  bool has_begun_ = false;
};

}  // namespace

std::unique_ptr<RtlCore> GateBuild::power_up(int seed) const {
  return std::make_unique<GateCore>(*this, seed);
}

CoreActivity GateBuild::read_activity(const fs::path& coverage) const {
  std::istringstream counts(read_file(coverage, kBuildFileLimitBytes));
  CoreActivity both;
  for (GateActivity* activity : {&both.idle, &both.working}) {
    activity->toggles.resize(netlist_.net_count);
    activity->ram_accesses.resize(netlist_.rams.size());
    counts >> activity->cycles;
    for (std::uint32_t& count : activity->toggles) counts >> count;
    for (std::uint32_t& count : activity->ram_accesses) counts >> count;
  }
  return both;
}

}  // namespace neuristor
