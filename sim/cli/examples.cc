#include "sim/cli/examples.h"

#include <fmt/format.h>

#include <array>

namespace neuristor {

std::string examples_of(std::string_view command) {
  constexpr std::array kExamples{
      "run quickstart",
      "run quickstart --data mine.csv --out runs/mine",
      "train memprop-fashion --seed 2",
      "learn memprop-retune --weights runs/quickstart",
      "map runs/quickstart --set device.levels=16 --set device.model=levels",
      "eval runs/quickstart --level fixed --set converters.adc_bits=6",
      "eval runs/graph --level rtl --input spikes.npy --dt 1e-4",
      "verify runs/quickstart --samples 100 --waves core.vcd",
      "report runs/quickstart",
      "describe memprop-lif",
      "settings efficient-fashion",
      "neuron --alpha-uA 20 --level fixed",
      "sweep runs/quickstart --chips 5 --over device.stuck_high=0,0.001,0.01",
      "export runs/quickstart --to vectors",
      "regress --cases 20",
      "regress runs/quickstart",
      "cost runs/quickstart",
      "cost runs/quickstart --pdk ihp-sg13g2",
      "synth quickstart --out netlist",
      "explore memprop-fashion --budget energy_uJ=0.25,accuracy=0.88",
      "search runs/quickstart --loss 0.005",
      "data mine.csv",
      "import network.nir --dt 1e-4 --out runs/graph",
      "import config.json --connectivity synapses.txt --stimuli spikes.txt",
      "vmm --conductance G.csv --voltage V.csv --wire-ohm 2",
      "device pulse --ohm 12000 --volt 1.2 --seconds 1e-5",
      "device fit set.csv reset.csv --read-volt 0.1",
      "device report taox"};
  std::string lines = "Examples:";
  for (const std::string_view example : kExamples) {
    const auto is_of = [&](std::string_view name) {
      return example.starts_with(fmt::format("{} ", name)) ||
             example.starts_with(fmt::format("device {} ", name));
    };
    if (command == "neuristor" ? is_of("run") || is_of("report") || is_of("sweep")
                               : is_of(command)) {
      lines += fmt::format("\n  neuristor {}", example);
    }
  }
  return lines;
}

}  // namespace neuristor
