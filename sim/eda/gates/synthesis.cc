#include "sim/eda/gates/synthesis.h"

#include <fmt/format.h>

namespace neuristor {
namespace {

// Each block, and each part that is repeated, is mapped once and by itself. That is quicker, and
// every cell then belongs to one block. Warnings about the library are not about the design.
constexpr const char* kScript = R"(read_verilog -defer -sv -Irtl/pkg {sources}
chparam{parameters} $abstract\{top}
hierarchy -check -top {top}
proc
blackbox A:hdlname=\neuristor_ram t:neuristor_clock_gate %M
delete t:*neuristor_parameter_checks t:*neuristor_input_checks
{keep_blocks}
setattr -mod -set keep_hierarchy 1 A:hdlname=\neuristor_neuron_lane
setattr -mod -set keep_hierarchy 1 A:hdlname=\neuristor_alpha_synapse A:hdlname=\neuristor_memristor A:hdlname=\neuristor_membrane
flatten
opt -fast -nodffe -nosdff
wreduce
peepopt
alumacc
opt -fast -nodffe -nosdff
memory
opt -fast -full
techmap
opt_expr
opt_merge
opt_clean
check -assert
select -assert-none t:*latch* t:*LATCH*
setundef -zero
rename -wire t:*DFF*
logger -nowarn ".*"
dfflibmap -liberty cells.lib
abc -liberty cells.lib -constr abc.constr -script abc.script
setattr -mod -unset keep_hierarchy
flatten
setattr -unset src
rename -hide w:*
opt_clean -purge
write_json netlist.json
)";

// Maps for area within 10% of the least delay, and then buffers and sizes.
constexpr const char* kMapping =
    "&get -n; &st; &nf -R 10; &put; topo; buffer -p -N 10; upsize; dnsize\n";

}  // namespace

Netlist synthesize(const CoreChoice& core, const CoreVariant& variant, const CellLibrary& library,
                   const std::string& top) {
  ToolJob job{rtl_files(core.rtl, variant),
              {"yosys", "-q", "-e", ".*", "synthesis.ys"},
              "netlist.json",
              "-V"};
  const std::string sources = fmt::to_string(fmt::join(listed_sources(job.inputs), " "));
  std::string parameters;
  for (const auto& [name, value] : variant.parameters())
    parameters += fmt::format(" -set {} {}", name, value);
  job.inputs["synthesis.ys"] = fmt::format(
      fmt::runtime(kScript), fmt::arg("sources", sources), fmt::arg("top", top),
      fmt::arg("parameters", parameters),
      fmt::arg("keep_blocks", top == kCoreModule
                                  ? "setattr -mod -set keep_hierarchy 1 neuristor_top/c:* %M"
                                  : ""));
  job.inputs["cells.lib"] = library.text();
  job.inputs["abc.script"] = kMapping;
  job.inputs["abc.constr"] = fmt::format("set_driving_cell {}\nset_load 0.02\n", library.buffer());
  const fs::path product = job.cached(core.rtl.string() + ": synthesis", core.on_build);
  return read_netlist(read_file(product, kBuildFileLimitBytes), top, library);
}

}  // namespace neuristor
