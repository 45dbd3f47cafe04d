// The designs that an exploration has tried. Every rank holds them all.
#pragma once

#include <set>

#include "sim/flow/sweep/point_figures.h"

namespace neuristor {

struct TriedDesign {
  SweepPoint point;
  Experiment experiment;
  Json figures;  // As point_figures gives them.

  // Why it cannot be compared with others, or nothing.
  [[nodiscard]] std::string refusal() const {
    return figures.value("no_validation", figures.value("no_cost", ""));
  }
};

class DesignSpace {
 public:
  // Borrows all three.
  DesignSpace(SweepNetworks& networks, SweepJournal& journal, const Context& context, int samples)
      : networks_(networks), journal_(journal), context_(context), samples_(samples) {}

  // Gives the index of each. All ranks call it, and share those that are new.
  std::vector<std::size_t> measure(const std::vector<SweepPoint>& points);

  [[nodiscard]] const std::vector<TriedDesign>& designs() const { return designs_; }
  // The names of the networks that they needed.
  [[nodiscard]] const std::set<std::string>& networks() const { return network_names_; }

 private:
  SweepNetworks& networks_;
  SweepJournal& journal_;
  const Context& context_;
  int samples_;
  std::vector<TriedDesign> designs_;
  std::map<std::string, std::size_t> indices_;  // By all their settings.
  std::set<std::string> network_names_;
};

}  // namespace neuristor
