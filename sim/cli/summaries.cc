#include "sim/cli/summaries.h"

#include <fmt/ranges.h>

#include <cstdint>
#include <vector>

#include "model/base/text.h"
#include "sim/cli/data_summary.h"
#include "sim/cli/hardware_summaries.h"
#include "sim/cli/json_text.h"
#include "sim/cli/learning_summary.h"
#include "sim/cli/spiking_summary.h"
#include "sim/cli/table.h"

namespace neuristor {
namespace {

// "name: a=1 b=2", in lines that fit a terminal.
std::string wrapped_list(const char* name, const Json& settings) {
  constexpr std::size_t kWidth = 98;
  std::string list = fmt::format("{}:{}", name, settings.empty() ? " none" : "");
  for (const auto& [key, value] : settings.items()) {
    const std::string item = fmt::format(" {}={}", key, plain(value));
    if (list.size() - (list.rfind('\n') + 1) + item.size() > kWidth) list += "\n ";
    list += item;
  }
  return list + "\n";
}

std::string conditions(const Json& result) {
  return wrapped_list("non-idealities", result["non_idealities"]) +
         (result["remedies"].empty() ? "" : wrapped_list("mitigations", result["remedies"]));
}

std::string heading(const Json& result) {
  return fmt::format("{} ({}, seed {}, chip {})\n{}", text(result["run"]),
                     text(result["experiment"]), result["seed"].dump(), result["chip"].dump(),
                     own_data_lines(result) + conditions(result));
}

std::string tested_on(const Json& result) { return result.value("tested_on", "test"); }

std::string tested_samples(const Json& result) {
  return fmt::format("{}{} {} samples", result.contains("steps") ? "the steps of " : "",
                     count(result["samples"]), tested_on(result));
}

// A line for each sample, with each step at which its class changes.
std::string step_answers_of(const Json& result) {
  std::string answers = "each step at which the class changes, as step:class\n";
  const Json& labels = result["labels"];
  for (std::size_t sample = 0, first = 0; sample < result["samples"]; ++sample) {
    answers += result.contains("files") ? text(result["files"][sample]) + ":"
                                        : fmt::format("sample {}:", sample);
    const std::size_t steps = result["steps"][sample];
    for (std::size_t step = 0; step < steps; ++step, ++first) {
      if (step == 0 || labels[first] != labels[first - 1])
        answers += fmt::format(" {}:{}", step, text(labels[first]));
    }
    answers += '\n';
  }
  return answers;
}

// In the user's own labels. One with a blank in it is quoted.
std::string answers_of(const Json& result) {
  if (result.contains("steps")) return step_answers_of(result);
  std::string answers = result.contains("files") ? "" : "classes:";
  for (std::size_t sample = 0; sample < result["labels"].size(); ++sample) {
    const std::string label = text(result["labels"][sample]);
    if (result.contains("files")) {
      answers +=
          fmt::format("{}{}: {}", sample > 0 ? "\n" : "", text(result["files"][sample]), label);
    } else {
      answers +=
          " " + (label.find_first_of(" \t\n'") == std::string::npos ? label : shell_quote(label));
    }
  }
  return answers + "\n";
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

std::string run_tables(const Json& result) {
  const bool learns = result.contains("learn");
  std::string start =
      "\n" + heading(result) + (learns ? learning_summary(result["learn"]) + "\n" : "");
  if (!result.contains("accuracy")) return start;
  if (!result.contains("map")) {
    if (!result["accuracy"].contains("crossbar")) return start;
    return start +
           fmt::format("learnt on ideal weights, it is {}\n", percent(result["accuracy"]["float"]));
  }
  std::vector<TableRow> rows{{"level", tested_on(result) + " samples",
                              result.contains("steps") ? "accuracy by step" : "accuracy",
                              "same as float", "notes"}};
  const auto add = [&](const char* level, const std::string& notes) {
    rows.push_back({level, count(result["samples"]), percent(result["accuracy"][level]),
                    percent(result["agreement_with_float"][level]), notes});
  };
  add("float", learns ? ""
                      : fmt::format("{} epochs on {} samples", result["train"]["epochs"].size(),
                                    count(result["train"]["training_samples"])));
  add("crossbar", fmt::format("{} tiles, {} cells off target", count(result["map"]["tiles"]),
                              count(result["map"]["missed_cells"])));
  if (result.contains("signals")) add("fixed", saturation_note(result["signals"]));
  if (result.contains("verify")) {
    rows.push_back({"rtl", count(result["verify"]["samples"]), "", "", verdict(result["verify"])});
  }
  if (result.contains("cost")) start += "\n" + cost_table(result["cost"]) + "\n";
  return start + format_table(rows, "<>>><");
}

std::string rows_to_csv(const Json& rows) {
  std::string csv;
  for (const Json& row : rows)
    csv += fmt::format("{}\n", fmt::join(row.get<std::vector<double>>(), ","));
  return csv;
}

}  // namespace

std::string summarise_run(const Json& result) {
  return fmt::format("{}\nreport: {}\n", run_tables(result), text(result["report"]));
}

std::string summarise_train(const Json& result) {
  return heading(result) + fmt::format("float accuracy {} on {}; {} training samples/s\n",
                                       percent(result["accuracy"]["float"]), tested_samples(result),
                                       count(result["samples_per_s"]));
}

std::string summarise_learn(const Json& result) {
  return heading(result) + learning_summary(result);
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
         fmt::format(
             "{} tiles programmed with {} pulses and an estimated {} uJ\nof {} cells, {} missed "
             "their target; {} are stuck and {} worn out\n",
             count(result["tiles"]), count(result["pulses"]), number(result["write_energy_uJ"]),
             count(result["cells"]), count(result["missed_cells"]), count(result["stuck_cells"]),
             count(result["worn_cells"]));
}

std::string summarise_eval(const Json& result) {
  const Json output = result.value("output", Json::array());
  if (!output.empty() && output[0][0].is_number()) return rows_to_csv(output);
  std::string summary = heading(result);
  if (result.contains("tested_on") && !result.contains("agreement_with_float"))
    return summary + spiking_test_summary(result);
  if (result.contains("signals")) summary += signal_table(result["signals"]);
  if (result.contains("accuracy")) {
    summary += fmt::format("{} accuracy {} on {}; same class as float on {}\n",
                           text(result["level"]), percent(result["accuracy"]),
                           tested_samples(result), percent(result["agreement_with_float"]));
  } else {
    summary += answers_of(result);
  }
  if (result.contains("verify")) summary += verdict(result["verify"]) + "\n";
  return summary;
}

std::string summarise_verify(const Json& result) {
  std::string summary = heading(result);
  if (result.contains("waves")) summary += fmt::format("waveform: {}\n", text(result["waves"]));
  return summary + fmt::format("{} ({} whole {}, {} cycles/s)\n", verdict(result),
                               count(result["samples"]),
                               result.contains("input") ? "random samples" : "samples",
                               count(result["cycles_per_s"]));
}

std::string summarise_neuron(const Json& result) {
  std::string csv = "t_ms,v_mV,x1,x2\n";
  for (std::size_t step = 0; step < result["t_ms"].size(); ++step) {
    const auto at = [&](const char* column) { return result[column][step].get<double>(); };
    csv += fmt::format("{:.9g},{:.9g},{:.9g},{:.9g}\n", at("t_ms"), at("v_mV"), at("x1"), at("x2"));
  }
  return csv;
}

std::string summarise_sweep(const Json& result) {
  const Json& first = result["points"][0];
  std::vector<TableRow> rows(1);
  Json shared = first;
  for (const auto& [key, value] : first["settings"].items()) {
    rows[0].push_back(key);
    shared["non_idealities"].erase(key);
    shared["remedies"].erase(key);
  }
  rows[0].insert(rows[0].end(), {"accuracy", "95% interval over " + text(first["interval_over"])});
  std::vector<std::pair<std::string, std::string>> figures{{"validation_accuracy", "validation"},
                                                           {"energy_uJ", "uJ (est.)"},
                                                           {"area_mm2", "mm2 (est.)"},
                                                           {"latency_ms", "ms"}};
  std::erase_if(figures, [&](const auto& figure) {
    return std::ranges::none_of(result["points"],
                                [&](const Json& point) { return point.contains(figure.first); });
  });
  for (const auto& [key, heading] : figures) rows[0].push_back(heading);
  for (const Json& point : result["points"]) {
    TableRow& row = rows.emplace_back();
    for (const Json& value : point["settings"]) row.push_back(plain(value));
    row.insert(row.end(), {percent(point["accuracy"]),
                           percent(point["ci95_low"]) + " to " + percent(point["ci95_high"])});
    for (const auto& [key, heading] : figures)
      row.push_back(
          point.contains(key) ? (key == "validation_accuracy" ? percent : number)(point[key]) : "");
  }
  return fmt::format(
      "{} level, seed {}, {} chips of {} test images; apart from the axes,\n{}{}{}\n",
      text(first["level"]), first["seed"].dump(), count(first["chips"]), count(first["samples"]),
      conditions(shared), format_table(rows, std::string(rows[0].size(), '>')),
      text(result["path"]));
}

std::string summarise_export(const Json& result) {
  return heading(result) + text(result["path"]) + "\n";
}

std::string summarise_vmm(const Json& result) { return rows_to_csv(result["current_A"]); }

std::string describe_failure(const Json& result) {
  if (result.contains("failure")) return text(result["failure"]) + "\n";
  const Json& verify = result.contains("verify") ? result["verify"] : result.value("learn", result);
  if (!verify.contains("first_mismatch")) return "";
  const Json& mismatch = verify["first_mismatch"];
  std::string description =
      fmt::format("mismatch in cycle {}: sample {}, step {}, layer {}, neuron {}\n",
                  mismatch["cycle"].dump(), mismatch["sample"].dump(), mismatch["step"].dump(),
                  mismatch["layer"].dump(), mismatch["neuron"].dump());
  if (mismatch.contains("transfer"))
    description += fmt::format("  at {}\n", text(mismatch["transfer"]));
  for (const Json& difference : mismatch["differences"]) {
    description += fmt::format("  {}: {} {}, RTL {}\n", text(difference["signal"]),
                               text(mismatch["reference"]), difference["expected"].dump(),
                               difference["rtl"].dump());
  }
  if (mismatch.contains("replay")) {
    description += fmt::format("replay: {}\n", text(mismatch["replay"]));
  }
  return description;
}

}  // namespace neuristor
