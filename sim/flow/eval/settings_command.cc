#include "sim/flow/eval/settings_command.h"

#include <fmt/ranges.h>

#include <string>
#include <variant>
#include <vector>

#include "model/frontend/toml/experiment_text.h"

namespace neuristor {
namespace {

struct Accepted {
  const Key& key;

  [[nodiscard]] std::string range() const {
    return fmt::format("{:g} to {:g}", key.lowest, key.highest);
  }
  template <typename Number>
  std::string operator()(Number* /*number*/) const {
    return range();
  }
  template <typename Number>
  std::string operator()(std::vector<Number>* /*list*/) const {
    return "a list, each " + range();
  }
  std::string operator()(std::vector<std::string>* /*list*/) const { return "a list of names"; }
  std::string operator()(std::string* /*text*/) const { return key.is_path ? "a path" : "text"; }
  std::string operator()(bool* /*flag*/) const { return "true, false"; }
  std::string operator()(const Choice& choice) const {
    return fmt::format("{}", fmt::join(choice.names, ", "));
  }
};

Experiment experiment_named_by(const RunQuery& query) {
  if (!query.run.empty()) {
    return RunFolder::is_run(query.run)
               ? experiment_with(RunFolder::open(query.run), query.overrides)
               : load_experiment(query.run, query.overrides);
  }
  Experiment experiment;
  for (const std::string& assignment : query.overrides) apply_override(experiment, assignment);
  return experiment;
}

}  // namespace

Json settings_command(const RunQuery& query) {
  Experiment experiment = experiment_named_by(query);
  const std::vector<Entry> entries = entries_of(experiment);
  Json settings = Json::array();
  for (std::size_t index = 0; const Key& key : keys_of(experiment)) {
    settings.push_back({{"key", key.name},
                        {"value", entries[index++].value},
                        {"accepts", std::visit(Accepted{key}, key.target)}});
  }
  return {{"settings", settings}};
}

}  // namespace neuristor
