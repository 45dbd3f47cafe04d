#include "sim/flow/explore/local_search.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "model/base/error.h"
#include "model/base/warning.h"
#include "model/frontend/toml/experiment_text.h"
#include "model/frontend/toml/obstacles.h"
#include "sim/flow/explore/moves.h"

namespace neuristor {
namespace {

class LocalSearch {
 public:
  LocalSearch(DesignSpace& space, const SweepNetworks& networks, const Budget& budget,
              const std::vector<std::string>& fixed, const Context& context)
      : space_(space), networks_(networks), budget_(budget), context_(context) {
    for (const std::string& assignment : fixed) fixed_.insert(key_of(assignment));
  }

  void run() {
    constexpr int kMostPasses = 3;
    const Experiment start = networks_.experiment_at({});
    std::vector<Move> moves = moves_for(start, !networks_.run());
    std::erase_if(moves, [&](const Move& move) { return fixed_.contains(key_of(move.key)); });
    const bool cuts_steps =
        has_needless_steps(start) && std::ranges::count(moves, "simulation.steps", &Move::key) > 0;
    if (!cuts_steps) take_best({{}});
    bool has_moved = true;
    for (int pass = 0; has_moved && pass < kMostPasses; ++pass) {
      has_moved = false;
      for (const Move& move : moves) {
        while (take_best(neighbours(move))) has_moved = true;
      }
    }
  }

 private:
  // The present point with a change, unless the user has fixed that setting.
  [[nodiscard]] SweepPoint changed(const SweepPoint& change) const {
    SweepPoint point = point_;
    for (const std::string& assignment : change) {
      const std::string key = key_of(assignment);
      if (fixed_.contains(key)) continue;
      std::erase_if(point, [&](const std::string& old) { return key_of(old) == key; });
      point.push_back(assignment);
    }
    return point;
  }

  // Training takes most of the time, so only so many networks are trained.
  [[nodiscard]] std::vector<SweepPoint> neighbours(const Move& move) const {
    constexpr std::size_t kMostNetworks = 40;
    const WarningLog hidden;
    const std::set<std::string>& trained = space_.networks();
    std::vector<SweepPoint> points;
    for (const SweepPoint& change : move.changes(networks_.experiment_at(point_))) {
      try {
        SweepPoint point = changed(change);
        const Experiment experiment = networks_.experiment_at(point);
        refuse_if(obstacles_of(experiment).rtl);
        if (networks_.run() || trained.size() < kMostNetworks ||
            trained.contains(SweepNetworks::network_name(experiment)))
          points.push_back(std::move(point));
      } catch (const Error&) {
        continue;  // The setting cannot go so far.
      }
    }
    return points;
  }

  // Gives whether it moved.
  bool take_best(const std::vector<SweepPoint>& points) {
    constexpr double kLeastGain = 2e-3;
    const double before = score_;
    for (const std::size_t index : space_.measure(points)) {
      const TriedDesign& design = space_.designs()[index];
      if (!design.refusal().empty() || budget_.score(design.figures) > score_ - kLeastGain)
        continue;
      score_ = budget_.score(design.figures);
      point_ = design.point;
      figures_ = design.figures;
    }
    if (score_ == before) return false;
    context_.note(fmt::format(
        "{:.2f}% for {:.3g} uJ{}{}", 100 * figures_["validation_accuracy"].get<double>(),
        figures_["energy_uJ"].get<double>(), point_.empty() ? " at the start" : " with ",
        point_.empty() ? "" : point_.back()));
    return true;
  }

  DesignSpace& space_;
  const SweepNetworks& networks_;
  const Budget& budget_;
  const Context& context_;
  std::set<std::string> fixed_;
  SweepPoint point_;
  Json figures_;
  double score_ = INFINITY;
};

}  // namespace

void search_locally(DesignSpace& space, const SweepNetworks& networks, const Budget& budget,
                    const std::vector<std::string>& fixed, const Context& context) {
  LocalSearch(space, networks, budget, fixed, context).run();
}

}  // namespace neuristor
