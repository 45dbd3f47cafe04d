#include "sim/eda/lockstep/vectors.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "model/base/error.h"
#include "model/base/parallel.h"
#include "model/base/subprocess.h"
#include "sim/eda/lockstep/bench.h"

namespace neuristor {
namespace {

constexpr int kBitsPerDigit = 4;

template <typename Bundle>
int digits_of(const Port<Bundle>& port) {
  return parts_of(port.bits, kBitsPerDigit);
}

// Each lane of each port has whole digits, and an underscore follows them.
template <typename Bundle, typename Counts>
void write_fields(std::string& text, const std::vector<Port<Bundle>>& ports, const Bundle& values,
                  Counts counts) {
  for (const Port<Bundle>& port : ports) {
    for (int lane = 0; lane < port.lanes; ++lane) {
      const Word value = counts(port, lane) ? low_bits(port.get(values, lane), port.bits) : 0;
      text += fmt::format("{:0{}x}_", value, digits_of(port));
    }
  }
}

// The lines of the testbench that depend on the ports.
struct Wiring {
  std::string declarations;
  std::string statements;
  std::vector<std::string> connections{".clk_i"};

  template <typename Bundle>
  void declare(const Port<Bundle>& port) {
    declarations += fmt::format("  wire [{}:0] {};\n", (port.bits * port.lanes) - 1, port.name);
    connections.push_back("." + port.name);
  }
};

template <typename Bundle>
int bits_of(const std::vector<Port<Bundle>>& ports) {
  int bits = 0;
  for (const Port<Bundle>& port : ports) bits += port.lanes * digits_of(port) * kBitsPerDigit;
  return bits;
}

template <typename Bundle>
void wire_inputs(Wiring& wiring, const std::vector<Port<Bundle>>& ports, int& place) {
  for (const Port<Bundle>& port : ports) {
    wiring.declare(port);
    for (int lane = 0; lane < port.lanes; ++lane) {
      place -= digits_of(port) * kBitsPerDigit;
      wiring.declarations += fmt::format("  assign {0}[{1}+:{2}] = stimulus[{3}+:{2}];\n",
                                         port.name, lane * port.bits, port.bits, place);
    }
  }
}

void wire_outputs(Wiring& wiring, const std::vector<Port<CorePorts>>& ports) {
  int place = bits_of(ports);
  for (const Port<CorePorts>& port : ports) {
    wiring.declare(port);
    for (int lane = 0; lane < port.lanes; ++lane) {
      const int field_bits = digits_of(port) * kBitsPerDigit;
      place -= field_bits;
      std::string counts = "rst_ni";
      if (port.valid >= 0) counts += fmt::format(" && {} != 0", ports[port.valid].name);
      if (port.filled >= 0) counts += fmt::format(" && {}[{}]", ports[port.filled].name, lane);
      wiring.statements += fmt::format(
          "      check(\"{0}\", {1} ? 64'({0}[{2}+:{3}]) : 64'd0, 64'(expected[{4}+:{5}]));\n",
          port.name, counts, lane * port.bits, port.bits, place, field_bits);
    }
  }
}

// Those of neuristor_core.
PortTable released_ports(const CoreVariant& variant) {
  const auto is_newer = [](const auto& port) {
    return std::ranges::any_of(std::array{"test_enable", "abort", "select_", "cell_", "sense_"},
                               [&](const char* start) { return port.name.starts_with(start); });
  };
  PortTable table(variant);
  std::erase_if(table.host, is_newer);
  std::erase_if(table.tiles, is_newer);
  std::erase_if(table.outputs, is_newer);
  return table;
}

std::string testbench_for(const char* module, const PortTable& table, std::ptrdiff_t cycles) {
  const int input_bits = bits_of(table.host) + bits_of(table.tiles);
  Wiring wiring;
  int place = input_bits;
  wire_inputs(wiring, table.host, place);
  wire_inputs(wiring, table.tiles, place);
  wire_outputs(wiring, table.outputs);
  return fmt::format(
      fmt::runtime(read_file(bundled("sim/eda/lockstep/neuristor_tb.sv.in"), kBuildFileLimitBytes)),
      fmt::arg("module", module), fmt::arg("cycles", cycles), fmt::arg("input_bits", input_bits),
      fmt::arg("output_bits", bits_of(table.outputs)), fmt::arg("wires", wiring.declarations),
      fmt::arg("connections", fmt::to_string(fmt::join(wiring.connections, ",\n    "))),
      fmt::arg("checks", wiring.statements));
}

template <typename Bundle>
std::string names_of(const std::vector<Port<Bundle>>& ports) {
  std::string names;
  for (const Port<Bundle>& port : ports) {
    for (int lane = 0; lane < port.lanes; ++lane) {
      names += port.lanes == 1 ? " " + port.name : fmt::format(" {}[{}]", port.name, lane);
    }
  }
  return names;
}

}  // namespace

Files record_vectors(BatchPlan batch, const CoreBuild& build, Tiles& tiles) {
  const bool has_released_ports = build.variant().fits_released_ports();
  const PortTable table =
      has_released_ports ? released_ports(build.variant()) : PortTable(build.variant());
  Worker worker([&](const Worker::Send& send) {
    std::string stimuli = "//" + names_of(table.host) + names_of(table.tiles) + "\n";
    std::string expected = "//" + names_of(table.outputs) + "\n";
    batch.on_cycle = [&](const HostPorts& host, const TilePorts& from_tiles,
                         const CorePorts& core) {
      const auto always = [](const auto& /*port*/, int /*lane*/) { return true; };
      write_fields(stimuli, table.host, host, always);
      write_fields(stimuli, table.tiles, from_tiles, always);
      write_fields(expected, table.outputs, core, [&](const Port<CorePorts>& port, int lane) {
        return host.rst_n != 0 && table.counts(port, core, lane);
      });
      stimuli.back() = expected.back() = '\n';
      if (expected.size() > kBuildFileLimitBytes) {
        throw Error("the vectors would pass {} MiB; export fewer samples",
                    kBuildFileLimitBytes >> 20);
      }
    };
    if (Bench(build, tiles).run(batch).mismatch) {
      throw Error("the RTL differs from the golden model on these samples; see verify");
    }
    send(stimuli);
    send(expected);
  });
  Files files;
  files["stimuli.mem"] = worker.receive();
  files["expected.mem"] = worker.receive();
  files["neuristor_tb.sv"] =
      testbench_for(has_released_ports ? "neuristor_core" : "neuristor_top", table,
                    std::ranges::count(files["stimuli.mem"], '\n') - 1);
  return files;
}

}  // namespace neuristor
