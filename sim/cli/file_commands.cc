#include "sim/cli/command_list.h"
#include "sim/cli/data_summary.h"
#include "sim/cli/device_summaries.h"
#include "sim/cli/spiking_summary.h"
#include "sim/cli/summaries.h"
#include "sim/flow/io/data_command.h"
#include "sim/flow/io/device_commands.h"
#include "sim/flow/io/import_command.h"
#include "sim/flow/io/nir_import_command.h"
#include "sim/report/device_pages.h"

namespace neuristor {
namespace {

Json import_file(const Flags& flags, const Context& context) {
  const bool is_neuropack = lower_case(fs::path(flags.target).extension().string()) == ".json" ||
                            !(flags.connectivity + flags.stimuli + flags.test_stimuli).empty();
  if (!is_neuropack) return import_nir_command(flags.request(), context);
  if (flags.connectivity.empty() || flags.stimuli.empty()) {
    throw Error("{}: NeuroPack's configuration needs --connectivity and --stimuli", flags.target);
  }
  return import_command({flags.target, flags.connectivity, flags.stimuli, flags.test_stimuli},
                        flags.overrides(), {flags.out, flags.force});
}

}  // namespace

void add_data_command(Parser& parser) {
  Flags& values = parser.flags();
  CLI::App& data = parser.add_command(
      "data", "Show how a data set or a recording is read, and what it holds",
      [](const Flags& flags, const Context& /*context*/) {
        return data_command(flags.target, flags.overrides(), {flags.out, flags.force});
      },
      summarise_data);
  data.add_option("FILE", values.target, "A recording of events, or anything that --data takes")
      ->required();
  parser.writes_file(data, "Write a recording's events as npz");
}

void add_import_command(Parser& parser) {
  Flags& values = parser.flags();
  CLI::App& importer = parser.add_command(
      "import", "Make a run from a NIR graph, or an experiment from NeuroPack's files", import_file,
      summarise_import);
  importer.add_option("FILE", values.target, "The graph, or NeuroPack's configuration")->required();
  importer.add_option("--data", values.data, "A labelled set for the graph")->type_name("PATH");
  parser.takes_input(importer);
  importer.add_option("--connectivity", values.connectivity, "Lines of: pre, post, W, B, type")
      ->type_name("FILE");
  importer.add_option("--stimuli", values.stimuli, "Lines of: step - neuron, neuron")
      ->type_name("FILE");
  importer.add_option("--test-stimuli", values.test_stimuli, "The same, to test on")
      ->type_name("FILE");
  parser.writes_file(importer,
                     "The run (default: in runs/), or the experiment (default: NAME.toml)");
}

void add_device_commands(Parser& parser) {
  Flags& values = parser.flags();
  CLI::App& vmm = parser.add_command(
      "vmm", "Solve a bare crossbar with resistive wires",
      [](const Flags& flags, const Context& context) {
        return vmm_command(flags.conductance, flags.voltage, flags.bare_experiment(reader::kWires),
                           context);
      },
      summarise_vmm);
  vmm.add_option("--conductance", values.conductance, "Rows by columns, in S: CSV or npy")
      ->required();
  vmm.add_option("--voltage", values.voltage, "One vector a line, in V: CSV or npy")->required();
  vmm.add_option("--wire-ohm", values.wire_ohm, "Sets wires.row_ohm and wires.column_ohm")
      ->type_name("R");

  CLI::App* device =
      &parser.add_group("device", "Pulse one device, fit one to measurements, or report on one");
  CLI::App& pulse = parser.add_command(
      "pulse", "The resistance after one pulse (default: the Messaris TiOx device)",
      [](const Flags& flags, const Context& /*context*/) {
        Experiment messaris;
        messaris.tiles.device.model = "messaris";
        return pulse_command(flags.ohm, flags.pulse,
                             flags.bare_experiment(reader::kDevice, messaris));
      },
      summarise_pulse, device);
  pulse.add_option("--ohm", values.ohm, "The resistance before it")->required();
  pulse
      .add_option(
          "--volt", values.pulse.volt,
          "Its voltage; unless the device says otherwise, a positive one raises the resistance")
      ->required();
  pulse.add_option("--seconds", values.pulse.seconds, "Its width")->required();

  CLI::App& fit = parser.add_command(
      "fit", "Fit a device to pulses, I-V sweeps or retention, as they were saved",
      [](const Flags& flags, const Context& /*context*/) {
        static_cast<void>(flags.bare_experiment(0));  // A fit reads no setting.
        return fit_with_plot({{flags.files.begin(), flags.files.end()},
                              lower_case(flags.model),
                              flags.hints,
                              {flags.out, flags.force}});
      },
      summarise_fit, device);
  fit.add_option("FILE", values.files, "Tables of measurements, or a folder of them")->required();
  fit.add_option("--model", values.model,
                 "messaris, table, linear or soft_bounds (default: the one that fits)");
  fit.add_option("--volt-up", values.hints.up_V,
                 "Of the pulses that raise the conductance, with its sign")
      ->type_name("V");
  fit.add_option("--volt-down", values.hints.down_V, "Of those that lower it")->type_name("V");
  fit.add_option("--seconds", values.hints.seconds, "The pulses' width, or UP,DOWN")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("T");
  fit.add_option("--read-volt", values.hints.read_V, "The readings are currents at this voltage")
      ->type_name("V");
  fit.add_option("--columns", values.hints.columns,
                 "What each column is, such as cell,voltage,width_ns,-,resistance")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->type_name("NAMES");
  parser.writes_file(fit, "The device file (default: NAME-MODEL.toml); its plot goes beside it");

  CLI::App& report = parser.add_command(
      "report",
      "One page on a device: its curves, a network's accuracy on it, and what to improve first",
      [](const Flags& flags, const Context& context) {
        return device_report_command(flags.target,
                                     {flags.run, flags.overrides(), flags.sample_count()},
                                     {flags.out, flags.force}, context);
      },
      summarise_device_report, device);
  report.add_option("DEVICE", values.target, "A file from device fit, or a preset")->required();
  report
      .add_option("--run", values.run, "The network (default: quickstart, which is trained for it)")
      ->type_name("RUN");
  report.add_option("--samples", values.samples, "Test samples (default: 2000)")->type_name("N");
  parser.writes_file(report, "The page (default: DEVICE-report.html)");
}

}  // namespace neuristor
