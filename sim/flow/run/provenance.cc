#include "sim/flow/run/provenance.h"

#include <algorithm>
#include <string_view>

#include "model/base/text.h"
#include "model/base/warning.h"
#include "model/data/class_names.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/key_needs.h"
#include "model/frontend/toml/key_readers.h"
#include "sim/flow/io/own_data_summary.h"

namespace neuristor {

// The defaults are the ideal chip with no mitigation, so whatever differs from them is on, if it
// is read.
Json conditions_of(const Experiment& experiment, Level level) {
  Json faults = Json::object();
  Json mitigations = Json::object();
  for (const Entry& change : changes_from({}, experiment)) {
    const std::string_view key = change.key;
    const auto is_any = [&](std::initializer_list<std::string_view> prefixes) {
      return std::ranges::any_of(prefixes,
                                 [&](std::string_view prefix) { return key.starts_with(prefix); });
    };
    const bool is_mitigation =
        is_any({"train.clip", "train.conductance", "train.quantisation", "train.device_aware",
                "programming.compensate", "programming.avoid"});
    const bool is_fault =
        !key.starts_with("device.table") &&
        is_any({"device.", "wires.", "programming.selectors", "neuron.variation"});
    const bool is_table = is_any({"device.relaxation", "device.read_noise_uS"});
    if ((is_mitigation || is_fault) &&
        unmet_need(lower_case(key), reader::kLearning | readers_at(level), &experiment).empty()) {
      (is_mitigation ? mitigations : faults)[key] =
          is_table ? Json("by state") : Json::parse(change.value);
    }
  }
  if (level >= Level::kFixed) {
    const ConverterSettings& converters = experiment.converters;
    faults["converters.dac_bits"] = converters.dac_bits;
    faults["converters.adc_bits"] = converters.adc_bits;
    for (const auto& [key, value] :
         {std::pair{"converters.dac_noise_lsb", converters.dac_noise_lsb},
          {"converters.adc_noise_lsb", converters.adc_noise_lsb},
          {"converters.adc_offset_lsb", converters.adc_offset_lsb},
          {"converters.adc_gain_error", converters.adc_gain_error},
          {"converters.adc_inl_lsb", converters.adc_inl_lsb}}) {
      if (value != 0) faults[key] = value;
    }
  }
  return {{"seed", experiment.seed},
          {"chip", experiment.tiles.chip},
          {"non_idealities", faults},
          {"remedies", mitigations}};
}

Json conditions_of_all_levels(const Experiment& experiment, bool has_fixed_level) {
  Json conditions = conditions_of(experiment, Level::kCrossbar);
  if (has_fixed_level) conditions.update(conditions_of(experiment, Level::kRtl), true);
  return conditions;
}

Json identity_of(const RunFolder& folder, const Experiment& experiment, Level level) {
  Json identity{{"run", folder.path().string()},
                {"experiment", folder.origin().name},
                {"data", experiment.data.path}};
  identity.update(conditions_of(experiment, level));
  return identity;
}

Json saved(const RunFolder& folder, Json results) {
  const Experiment& experiment = folder.experiment();
  if (unmet_setting("data.input_columns", experiment).empty()) {
    results.update(columns_to_json(experiment.data));
  }
  if (!experiment.data.classes.empty()) results["class_names"] = class_names(experiment.data, 0);
  for (const Entry& entry : entries_of(experiment)) {
    if (std::ranges::count(folder.origin().chosen_keys, entry.key) == 0) continue;
    if (!entry.key.ends_with("_column") && !entry.key.ends_with("_columns") &&
        entry.key != "data.classes") {
      results["chosen"][entry.key] = Json::parse(entry.value);
    }
  }
  results["warnings"] = WarningLog::so_far();
  folder.save_results(results);
  return results;
}

}  // namespace neuristor
