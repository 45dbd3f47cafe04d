#include "model/store/run_replacement.h"

#include <algorithm>

#include "model/base/files.h"
#include "model/store/json.h"
#include "model/store/run_files.h"

namespace neuristor {
namespace {

constexpr const char* kPlan = "plan.json";

// A run may come from someone else, and its lists must not reach outside it.
bool stays_inside(const fs::path& run, const fs::path& name) {
  const fs::path folder = fs::weakly_canonical((run / name).parent_path());
  const fs::path inner = folder.lexically_relative(fs::canonical(run));
  return name.has_filename() && !inner.empty() && *inner.begin() != "..";
}

// With the folders that it leaves empty.
void remove_from(const fs::path& run, fs::path name) {
  std::error_code kept;
  while (!name.empty() && stays_inside(run, name) && fs::remove(run / name, kept)) {
    name = name.parent_path();
    if (fs::is_symlink(run / name)) break;
  }
}

}  // namespace

fs::path replacement_folder(const fs::path& run) { return run / "replacement.neuristor"; }

void plan_replacement(const fs::path& run, const std::vector<fs::path>& outgoing,
                      const std::vector<fs::path>& incoming) {
  write_file_atomically(replacement_folder(run) / kPlan,
                        pretty_json({{"outgoing", outgoing}, {"incoming", incoming}}));
}

bool has_planned_replacement(const fs::path& run) {
  return fs::exists(replacement_folder(run) / kPlan);
}

void finish_replacement(const fs::path& run) {
  if (!has_planned_replacement(run)) return;
  const fs::path source = replacement_folder(run);
  visit_json(read_file(source / kPlan, run_file::kLimitBytes), source / kPlan,
             [&](const Json& plan) {
               const auto incoming = plan.at("incoming").get<std::vector<std::string>>();
               for (const auto& name : plan.at("outgoing").get<std::vector<std::string>>()) {
                 if (std::ranges::count(incoming, name) == 0) remove_from(run, name);
               }
               for (const std::string& name : incoming) {
                 if (stays_inside(run, name) && fs::exists(source / name))
                   fs::rename(source / name, run / name);
               }
             });
  discard_replacement(run);
}

void discard_replacement(const fs::path& run) {
  std::error_code absent;
  fs::remove(replacement_folder(run) / run_file::kExperiment, absent);  // It is then no run.
  fs::remove_all(replacement_folder(run), absent);
}

}  // namespace neuristor
