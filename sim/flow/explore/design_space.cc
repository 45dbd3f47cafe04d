#include "sim/flow/explore/design_space.h"

#include "model/frontend/toml/experiment_text.h"

namespace neuristor {

std::vector<std::size_t> DesignSpace::measure(const std::vector<SweepPoint>& points) {
  const Communicator& communicator = *context_.communicator;
  const std::size_t first_new = designs_.size();
  std::vector<std::size_t> indices;
  std::vector<SweepPoint> new_points;
  for (const SweepPoint& point : points) {
    Experiment experiment = networks_.experiment_at(point);
    const auto [entry, is_new] = indices_.emplace(to_toml(experiment), designs_.size());
    indices.push_back(entry->second);
    if (!is_new) continue;
    network_names_.insert(SweepNetworks::network_name(experiment));
    designs_.push_back({point, std::move(experiment), {}});
    new_points.push_back(point);
  }
  networks_.share_training(new_points, 1);
  Json own = Json::array();
  for (const int part : communicator.own_parts(static_cast<int>(new_points.size()))) {
    own.push_back(point_figures(networks_, journal_,
                                {designs_[first_new + part].experiment, Level::kFixed, samples_}));
    journal_.save();
  }
  for (std::size_t rank = 0; const std::string& share : communicator.all_gather(own.dump())) {
    std::size_t index = first_new + rank++;
    for (const Json& figures : Json::parse(share))
      designs_[std::exchange(index, index + communicator.size())].figures = figures;
  }
  return indices;
}

}  // namespace neuristor
