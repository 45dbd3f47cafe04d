#include "sim/cli/device_summaries.h"

#include "model/base/text.h"
#include "sim/cli/json_text.h"
#include "sim/cli/table.h"

namespace neuristor {
namespace {

std::string figure_table(const Json& result) {
  std::vector<TableRow> rows{{"figure", "value"}, {"model", text(result["model"])}};
  for (const char* key : {"cells", "pulses"}) {
    if (result.contains(key)) rows.push_back({key, count(result[key])});
  }
  for (const char* key : {"g_min_uS", "g_max_uS", "states_up", "states_down", "asymmetry",
                          "cycle_noise_up", "cycle_noise_down"}) {
    if (!result[key].is_null()) rows.push_back({key, number(result[key])});
  }
  for (const char* key : {"read_noise_uS", "device_variation", "range_variation", "iv_V"}) {
    if (result.value(key, 0.0) > 0) rows.push_back({key, number(result[key])});
  }
  return format_table(rows, "<>");
}

}  // namespace

std::string summarise_pulse(const Json& result) {
  return fmt::format("{:.8g} ohm\n", result["ohm"].get<double>());
}

std::string summarise_fit(const Json& result) {
  std::string summary =
      figure_table(result) + fmt::format("the fit is {}:\n", text(result["verdict"]));
  for (const Json& reason : result["reasons"]) summary += fmt::format("  {}\n", text(reason));
  if (result.contains("plot")) summary += fmt::format("plot: {}\n", text(result["plot"]));
  return summary +
         fmt::format("use it with --set {}\n", shell_quote("device.file=" + text(result["path"])));
}

std::string summarise_device_report(const Json& result) {
  std::vector<TableRow> rows{{"if this alone were ideal", "accuracy", "gain (points)"}};
  for (const Json& gain : result["gains"])
    rows.push_back({text(gain["property"]), percent(gain["accuracy"]),
                    fmt::format("{:+.2f}", 100 * gain["gain"].get<double>())});
  std::string summary =
      figure_table(result) +
      fmt::format(
          "inference: {} on {} test samples, as the mean of {} chips; {} with ideal weights\n",
          percent(result["inference_accuracy"]), count(result["samples"]), count(result["chips"]),
          percent(result["float_accuracy"]));
  if (result.contains("learning")) {
    summary += fmt::format(
        "learning: {} after retuning a damaged chip with whole pulses, or {} without carries; {} "
        "before\n",
        percent(result["learning_accuracy"]),
        percent(result["learning"]["without_carries"]["accuracy"]),
        percent(result["learning"]["accuracy_before"]));
  }
  return summary + format_table(rows, "<>>") + fmt::format("report: {}\n", text(result["path"]));
}

}  // namespace neuristor
