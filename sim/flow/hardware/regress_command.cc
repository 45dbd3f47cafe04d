#include "sim/flow/hardware/regress_command.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "model/base/error.h"
#include "model/base/text.h"
#include "sim/eda/regress/regression.h"
#include "sim/flow/hardware/cost_target.h"

namespace neuristor {
namespace {

std::vector<NamedVariant> chosen_variants(const std::vector<std::string>& wanted) {
  std::vector<NamedVariant> variants = regression_variants();
  std::vector<std::string> names(variants.size());
  std::ranges::transform(variants, names.begin(), &NamedVariant::name);
  for (const std::string& name : wanted) {
    if (std::ranges::count(names, name) > 0) continue;
    throw Error("unknown variant {}; did you mean {}? There are: {}", name, nearest(name, names),
                fmt::join(names, ", "));
  }
  std::erase_if(variants, [&](const NamedVariant& named) {
    return !wanted.empty() && std::ranges::count(wanted, named.name) == 0;
  });
  return variants;
}

Json failure_to_json(const std::string& variant, const CaseResult& result, std::int64_t seed,
                     std::vector<std::string> replay, const RtlOptions& options) {
  Json failure{{"variant", variant}, {"case", result.index}};
  failure.update(mismatch_to_json(*result.mismatch));
  if (replay.empty()) replay = {"--variant", variant};
  replay.insert(replay.begin(), "regress");
  replay.insert(replay.end(), {"--seed", std::to_string(seed), "--first",
                               std::to_string(result.index), "--cases", "1"});
  failure["replay"] = replay_line(std::move(replay), options);
  return failure;
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    const bool is_markup = std::string_view("<>&\"").find(letter) != std::string_view::npos;
    escaped += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return escaped;
}

std::string junit_case(const std::string& variant, int index, const Json& failure) {
  const std::string start =
      fmt::format(R"(  <testcase classname="{}" name="{}")", xml_text(variant), index);
  if (failure.is_null()) return start + "/>\n";
  return fmt::format("{}><failure message=\"{} differs in cycle {}\">{}</failure></testcase>\n",
                     start, failure["differences"][0]["signal"].get<std::string>(),
                     failure["cycle"].dump(), xml_text(failure["replay"].get<std::string>()));
}

RegressionPlan plan_regression(const Experiment& experiment, const RegressOptions& options,
                               const Context& context) {
  check_rtl_options(options);

  if (!options.junit.empty()) make_folders(fs::absolute(options.junit).parent_path());
  if (!options.coverage.empty()) make_folders(options.coverage);
  RegressionPlan plan{.seed = static_cast<std::uint64_t>(experiment.seed),
                      .first_case = options.first_case,
                      .cases = options.cases,
                      .processes = context.threads,
                      .communicator = context.communicator,
                      .stops_at_failure = options.stops_at_failure,
                      .core = plan_lockstep(experiment, context, options).core,
                      .coverage = options.coverage,
                      .waves = {}};
  plan.core.clocks = Clocks::kGated;
  if (!options.waves.empty()) plan.waves = {options.waves, experiment.verify.wave_cycles};
  return plan;
}

// `target` has the arguments that name the user's core, if it is theirs.
Json regress(const std::vector<NamedVariant>& variants, const std::vector<std::string>& target,
             const Experiment& experiment, const RegressOptions& options, const Context& context) {
  const RegressionPlan plan = plan_regression(experiment, options, context);
  Json summaries = Json::array();
  Json failures = Json::array();
  std::string junit_cases;
  std::size_t cases = 0;
  for (const NamedVariant& named : variants) {
    const std::vector<CaseResult> results = run_regression(named, plan, context.begin(named.name));
    const std::size_t failures_before = failures.size();
    std::int64_t cycles = 0;
    std::int64_t samples = 0;
    for (const CaseResult& result : results) {
      cycles += result.cycles;
      samples += result.samples;
      if (result.mismatch) {
        failures.push_back(failure_to_json(named.name, result, experiment.seed, target, options));
      }
      junit_cases +=
          junit_case(named.name, result.index, result.mismatch ? failures.back() : Json());
    }
    cases += results.size();
    summaries.push_back({{"variant", named.name},
                         {"cases", results.size()},
                         {"samples", samples},
                         {"cycles", cycles},
                         {"failures", failures.size() - failures_before}});
    if (options.stops_at_failure && !failures.empty()) break;
  }
  if (!options.junit.empty() && context.communicator->is_root()) {
    write_file_atomically(
        options.junit,
        fmt::format("<testsuite name=\"regress\" tests=\"{}\" failures=\"{}\">\n{}</testsuite>\n",
                    cases, failures.size(), junit_cases));
  }
  Json result{
      {"seed", experiment.seed}, {"cases", cases}, {"variants", summaries}, {"failures", failures}};
  if (!failures.empty()) result["first_mismatch"] = failures.front();
  return result;
}

}  // namespace

Json regress_command(const RunQuery& query, const RegressOptions& options, const Context& context) {
  if (!options.variants.empty())
    throw Error("{} has a core of its own, so leave out --variant", query.run.string());
  // The seed is that of the cases. A run's own cannot change.
  RunQuery core = query;
  std::erase_if(core.overrides,
                [](const std::string& setting) { return key_of(setting) == "seed"; });
  CostTarget target(core, readers_at(Level::kRtl) | reader::kRegression, context);
  refuse_if(target.run().graph().obstacles.rtl);
  Experiment experiment = target.run().experiment();
  for (const std::string& setting : query.overrides) apply_override(experiment, setting);

  std::vector<std::string> arguments{fs::exists(query.run) ? fs::absolute(query.run) : query.run};
  for (const std::string& setting : core.overrides)
    arguments.insert(arguments.end(), {"--set", setting});
  const CoreVariant variant = variant_for(target.run().program());
  Json result = regress({{fs::weakly_canonical(query.run).stem(), variant}}, arguments, experiment,
                        options, context);
  for (const auto& [name, value] : variant.parameters()) result["parameters"][name] = value;
  return result;
}

Json regress_command(const Experiment& experiment, const RegressOptions& options,
                     const Context& context) {
  if (!options.waves.empty() && options.variants.size() != 1) {
    throw Error("--waves needs a run, or exactly one --variant");
  }
  return regress(chosen_variants(options.variants), {}, experiment, options, context);
}

}  // namespace neuristor
