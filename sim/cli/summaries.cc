#include "neuristor/cli/summaries.h"

#include <fmt/format.h>

#include <cstdint>
#include <vector>

#include "neuristor/cli/table.h"

namespace neuristor {
namespace {

std::string text(const Json& value) { return value.get<std::string>(); }
std::string percent(const Json& value) { return fmt::format("{:.2f}%", 100 * value.get<double>()); }
std::string number(const Json& value) { return fmt::format("{:.4g}", value.get<double>()); }
std::string count(const Json& value) {
  return fmt::to_string(fmt::group_digits(value.get<std::int64_t>()));
}

std::string heading(const Json& result) {
  return fmt::format("{} ({}, seed {})\n", text(result["run"]), text(result["experiment"]),
                     result["seed"].dump());
}

std::string verdict(const Json& verify) {
  return verify["mismatches"] == 0
             ? fmt::format("PASS: no mismatch in {} cycles", count(verify["cycles"]))
             : fmt::format("FAIL: mismatch in cycle {}", verify["first_mismatch"]["cycle"].dump());
}

std::string saturation_note(const Json& signals) {
  std::int64_t in_converters = 0;
  std::int64_t in_core = 0;
  for (const Json& signal : signals) {
    const bool is_converter = signal["signal"] == "dac_mV" || signal["signal"] == "adc_uA";
    (is_converter ? in_converters : in_core) += signal["saturations"].get<std::int64_t>();
  }
  return fmt::format("{} saturations, {} converter clips", count(in_core), count(in_converters));
}

std::string signal_table(const Json& signals) {
  std::vector<TableRow> rows{
      {"layer", "signal", "bits", "lowest", "highest", "limit", "saturations"}};
  for (const Json& signal : signals) {
    rows.push_back({count(signal["layer"]), text(signal["signal"]), count(signal["bits"]),
                    number(signal["lowest"]), number(signal["highest"]), number(signal["limit"]),
                    count(signal["saturations"])});
  }
  return format_table(rows, "><>>>>>");
}

}  // namespace

std::string summarise_run(const Json& result) {
  std::vector<TableRow> rows{{"level", "test images", "accuracy", "same as float", "notes"}};
  const auto add = [&](const char* level, const std::string& notes) {
    rows.push_back({level, count(result["samples"]), percent(result["accuracy"][level]),
                    percent(result["agreement_with_float"][level]), notes});
  };
  add("float", fmt::format("{} epochs on {} images", result["train"]["epochs"].size(),
                           count(result["train"]["training_samples"])));
  add("crossbar", fmt::format("{} tiles, ideal cells and wires", count(result["map"]["tiles"])));
  add("fixed", saturation_note(result["signals"]));
  rows.push_back({"rtl", count(result["verify"]["samples"]), "", "", verdict(result["verify"])});
  return "\n" + heading(result) + format_table(rows, "<>>><");
}

std::string summarise_train(const Json& result) {
  return heading(result) +
         fmt::format("float accuracy {} on {} test images; {} training samples/s\n",
                     percent(result["accuracy"]["float"]), count(result["samples"]),
                     count(result["samples_per_s"]));
}

std::string summarise_map(const Json& result) {
  std::vector<TableRow> rows{
      {"layer", "inputs", "outputs", "tiles", "DAC range (mV)", "ADC range (uA)"}};
  for (const Json& layer : result["layers"]) {
    rows.push_back({count(rows.size() - 1), count(layer["inputs"]), count(layer["outputs"]),
                    count(layer["tiles"]), number(layer["dac_range_mV"]),
                    number(layer["adc_range_uA"])});
  }
  return heading(result) + format_table(rows, ">>>>>>") +
         fmt::format("{} tiles programmed with {} pulses\n", count(result["tiles"]),
                     count(result["pulses"]));
}

std::string summarise_eval(const Json& result) {
  std::string summary = heading(result);
  if (result.contains("signals")) summary += signal_table(result["signals"]);
  if (result.contains("accuracy")) {
    summary += fmt::format("{} accuracy {} on {} test images; same class as float on {}\n",
                           text(result["level"]), percent(result["accuracy"]),
                           count(result["samples"]), percent(result["agreement_with_float"]));
  }
  if (result.contains("verify")) summary += verdict(result["verify"]) + "\n";
  return summary;
}

std::string summarise_verify(const Json& result) {
  std::string summary = heading(result);
  if (result.contains("waves")) summary += fmt::format("waveform: {}\n", text(result["waves"]));
  return summary + fmt::format("{} ({} whole images, {} cycles/s)\n", verdict(result),
                               count(result["samples"]), count(result["cycles_per_s"]));
}

std::string summarise_neuron(const Json& result) {
  std::string csv = "t_ms,v_mV,x1,x2\n";
  for (std::size_t step = 0; step < result["t_ms"].size(); ++step) {
    const auto at = [&](const char* column) { return result[column][step].get<double>(); };
    csv += fmt::format("{:.9g},{:.9g},{:.9g},{:.9g}\n", at("t_ms"), at("v_mV"), at("x1"), at("x2"));
  }
  return csv;
}

std::string describe_mismatch(const Json& result) {
  const Json& verify = result.contains("verify") ? result["verify"] : result;
  if (!verify.contains("first_mismatch")) return "";
  const Json& mismatch = verify["first_mismatch"];
  std::string description =
      fmt::format("mismatch in cycle {}: sample {}, step {}, layer {}, neuron {}\n",
                  mismatch["cycle"].dump(), mismatch["sample"].dump(), mismatch["step"].dump(),
                  mismatch["layer"].dump(), mismatch["neuron"].dump());
  for (const Json& difference : mismatch["differences"]) {
    description += fmt::format("  {}: {} {}, RTL {}\n", text(difference["signal"]),
                               text(mismatch["reference"]), difference["expected"].dump(),
                               difference["rtl"].dump());
  }
  if (mismatch.contains("replay"))
    description += fmt::format("replay: {}\n", text(mismatch["replay"]));
  return description;
}

}  // namespace neuristor
