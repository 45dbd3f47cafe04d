#include "sim/eda/gates/synthesis.h"

#include <fmt/ranges.h>

#include <bit>

#include "sim/eda/gates/mapping_files.h"
#include "sim/eda/gates/netlist_json.h"

namespace neuristor {
namespace {

// Each block, and each part that is repeated, is mapped once and by itself. That is quicker, and
// every cell then belongs to one block. Warnings about the library are not about the design.
constexpr const char* kScript = R"(read_verilog -defer -sv {defines} -Irtl/pkg {sources}
chparam{parameters} $abstract\{top}
hierarchy -check -top {top}
proc
blackbox A:hdlname=\neuristor_ram_bank t:neuristor_clock_gate %M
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
dfflegalize -cell $_DFF_P_ x -cell $_DFF_PN0_ x -cell $_DFF_PN1_ x
techmap -map sequential.v
techmap
opt_expr
logger -nowarn ".*"
abc -liberty cells.lib -constr abc.constr -script quick.script t:*neuristor_ram_bank %co1 %co*:+$_AND_,$_OR_,$_XOR_,$_NOT_,$_MUX_,$_XNOR_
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

// A RAM's word comes half a cycle late, which ABC cannot know. So the logic behind one is mapped
// apart, and rebuilt for the least delay.
constexpr const char* kQuickMapping =
    "strash; dch; if -g -K 6; strash; dch; if -g -K 6; strash; dch; &get -n; &nf; &put; "
    "topo; buffer -p -N 6; upsize; dnsize\n";

}  // namespace

Netlist synthesize(const CoreChoice& core, const CoreVariant& variant, const Pdk& pdk,
                   double clock_MHz, const std::string& top) {
  ToolJob job{rtl_files(core.rtl, variant),
              {"yosys", "-q", "-e", ".*", "synthesis.ys"},
              "netlist.json",
              "-V"};
  const RamCatalogue rams = pdk.rams(clock_MHz);
  job.inputs["rtl/common/neuristor_ram.sv"] =
      read_file(bundled("sim/eda/gates/neuristor_ram.sv"), kBuildFileLimitBytes);
  const std::string defines =
      fmt::format("-DNEURISTOR_FLIP_FLOP_BITS={:.0f} -DNEURISTOR_BANK_BITS={}",
                  pdk.technology.ram.flip_flop_bits,
                  std::countr_zero(static_cast<std::uint64_t>(rams.bank_words())));
  const std::string sources = fmt::to_string(fmt::join(listed_sources(job.inputs), " "));
  std::string parameters;
  for (const auto& [name, value] : variant.parameters())
    parameters += fmt::format(" -set {} {}", name, value);
  job.inputs["synthesis.ys"] = fmt::format(
      fmt::runtime(kScript), fmt::arg("sources", sources), fmt::arg("top", top),
      fmt::arg("defines", defines), fmt::arg("parameters", parameters),
      fmt::arg("keep_blocks", top == kCoreModule
                                  ? "setattr -mod -set keep_hierarchy 1 neuristor_top/c:* %M"
                                  : ""));
  job.inputs["cells.lib"] = logic_library(pdk.slow);
  job.inputs["sequential.v"] = sequential_map(pdk.slow);
  job.inputs["quick.script"] = kQuickMapping;
  job.inputs["abc.script"] = kMapping;
  job.inputs["abc.constr"] = fmt::format("set_driving_cell {}\nset_load {:g}\n",
                                         pdk.slow.buffers().front().name, pdk.port_load_pF() * 1e3);
  const fs::path product = job.cached(core.rtl.string() + ": synthesis", core.on_build);
  return read_netlist(read_file(product, kBuildFileLimitBytes), top, pdk.typical, rams);
}

}  // namespace neuristor
