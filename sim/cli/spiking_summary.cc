#include "sim/cli/spiking_summary.h"

#include "model/base/text.h"
#include "sim/cli/json_text.h"
#include "sim/cli/table.h"

namespace neuristor {
namespace {

std::string overlap_table(const Json& overlaps) {
  std::vector<TableRow> rows{{"shown"}};
  for (std::size_t shown = 0; shown < overlaps.size(); ++shown) {
    rows[0].push_back(fmt::format("overlap with {}", shown));
    TableRow& row = rows.emplace_back(TableRow{std::to_string(shown)});
    for (const Json& cosine : overlaps[shown]) {
      row.push_back(fmt::format("{:.3f}", cosine.get<double>()));
    }
  }
  return format_table(rows, std::string(rows[0].size(), '>'));
}

// `control` may be null.
std::string accuracy_summary(const std::string& name, const Json& result, const Json& control) {
  std::string line = fmt::format("{}: {}", name, percent(result["accuracy"]));
  if (!control.is_null())
    line += fmt::format(", and {} without plasticity", percent(control["accuracy"]));
  return line + "\n" + (result.contains("overlaps") ? overlap_table(result["overlaps"]) : "");
}

}  // namespace

std::string spiking_test_summary(const Json& test) {
  if (!test.contains("accuracy")) return "the stimuli have no targets, so there is no accuracy\n";
  const Json control = test.value("without_plasticity", Json());
  std::string summary =
      accuracy_summary(fmt::format("{} accuracy on {} {} samples", text(test["level"]),
                                   count(test["samples"]), text(test["tested_on"])),
                       test, control);
  if (!test.contains("cued")) return summary;
  return summary +
         accuracy_summary(fmt::format("from {} of the pixels", percent(test["cued"]["cue"])),
                          test["cued"], control.is_null() ? control : control["cued"]);
}

std::string spiking_summary(const Json& learning) {
  std::string summary =
      fmt::format("the {} rule took {} samples, and made {} changes to {} weights\n",
                  text(learning["rule"]), count(learning["lessons"]),
                  count(learning["device_writes"]), count(learning["plastic_synapses"]));
  if (learning.contains("device_pulses")) {
    summary += fmt::format("the cells got {} pulses, and an estimated {} uJ\n",
                           count(learning["device_pulses"]), number(learning["write_energy_uJ"]));
  }
  for (const char* file : {"picture", "probes"}) {
    if (learning.contains(file)) summary += fmt::format("{}: {}\n", file, text(learning[file]));
  }
  return summary + spiking_test_summary(learning);
}

std::string summarise_import(const Json& result) {
  std::string summary;
  for (const Json& note : result["notes"]) {
    if (std::ranges::count(result["warnings"], note) > 0) continue;
    summary += fmt::format("note: {}\n", text(note));
  }
  if (result.contains("nodes")) {
    std::vector<TableRow> rows{{"node", "type", "outputs"}};
    for (const Json& node : result["nodes"])
      rows.push_back({text(node["name"]), text(node["type"]), count(node["outputs"])});
    return format_table(rows, "<<>") + summary +
           fmt::format("{} neurons and {} tiles\nnext: neuristor eval {} --input X.npy\n",
                       count(result["neurons"]), count(result["tiles"]),
                       shell_quote(text(result["path"])));
  }
  return summary +
         fmt::format("{} neurons, {} synapses, {} spikes in {} steps; rule {}\n",
                     count(result["neurons"]), count(result["synapses"]), count(result["spikes"]),
                     count(result["steps"]), text(result["rule"])) +
         fmt::format("next: neuristor run {}\n", shell_quote(text(result["path"])));
}

}  // namespace neuristor
