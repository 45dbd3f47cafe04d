#include "model/measure/table_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <map>

#include "model/device/device.h"
#include "model/measure/rounding.h"

namespace neuristor {
namespace {

struct StatePoint {
  double state_uS;
  double value;
};
using StatePoints = std::vector<StatePoint>;
using StepGroup = std::vector<const MeasuredStep*>;

ConductanceRange span_of(const StatePoints& points) {
  const auto [lowest, highest] = std::ranges::minmax(points, {}, &StatePoint::state_uS);
  return {lowest.state_uS, highest.state_uS};
}

// Evenly spaced knots, with straight lines between them.
class Knots {
 public:
  Knots(ConductanceRange range, int count)
      : range_(range), count_(range.span_uS() > 1e-4 * range.high_uS ? count : 1) {}

  [[nodiscard]] int count() const { return count_; }

  // Calls visit(knot, weight) for those on either side of the state.
  template <typename Visit>
  void around(double state_uS, Visit visit) const {
    const double place =
        count_ > 1 ? (state_uS - range_.low_uS) / range_.span_uS() * (count_ - 1) : 0;
    const int below = std::max(std::min(static_cast<int>(place), count_ - 2), 0);
    visit(below, 1 - (place - below));
    if (count_ > 1) visit(below + 1, place - below);
  }

  // For value_at().
  [[nodiscard]] std::vector<double> pairs(const Eigen::VectorXd& values) const {
    std::vector<double> list;
    for (int knot = 0; knot < count_; ++knot)
      list.insert(list.end(),
                  {std::lerp(range_.low_uS, range_.high_uS, 1.0 * knot / std::max(count_ - 1, 1)),
                   values[knot]});
    return list;
  }

 private:
  ConductanceRange range_;
  int count_;
};

// A slight stiffness carries the line across knots that have no points.
std::vector<double> least_squares_line(const StatePoints& points, const Knots& knots) {
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(knots.count(), knots.count());
  Eigen::VectorXd moments = Eigen::VectorXd::Zero(knots.count());
  for (const StatePoint& point : points) {
    knots.around(point.state_uS, [&](int knot, double weight) {
      moments[knot] += weight * point.value;
      knots.around(point.state_uS, [&](int other, double other_weight) {
        normal(knot, other) += weight * other_weight;
      });
    });
  }
  const Eigen::Vector3d bend(1, -2, 1);
  for (int knot = 0; knot + 2 < knots.count(); ++knot)
    normal.block<3, 3>(knot, knot) += 1e-3 * bend * bend.transpose();
  return knots.pairs(normal.ldlt().solve(moments));
}

// With as many knots as the Bayesian information criterion allows.
std::vector<double> mean_curve(const StatePoints& points) {
  const auto count = static_cast<double>(points.size());
  double floor = 1e-30;
  for (const StatePoint& point : points) floor += 1e-5 * point.value * point.value;
  std::vector<double> best;
  double least = INFINITY;
  for (const int knots : {2, 3, 4, 6, 9, 13, 21}) {
    if (knots > 2 && 2 * knots > count) break;
    std::vector<double> curve = least_squares_line(points, {span_of(points), knots});
    double squares = floor;
    for (const auto [state_uS, value] : points)
      squares += std::pow(value - value_at(curve, state_uS), 2);
    const double criterion = (count * std::log(squares)) + (knots * std::log(count));
    if (!best.empty() && criterion >= least) continue;
    least = criterion;
    best = std::move(curve);
  }
  return best;
}

// The root of the mean of the squares near each knot. A variance needs many points.
std::vector<double> deviation_curve(const StatePoints& squares, int most_knots) {
  constexpr int kPointsPerKnot = 150;
  const Knots knots(span_of(squares),
                    std::clamp(static_cast<int>(squares.size()) / kPointsPerKnot, 1, most_knots));
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(knots.count());
  Eigen::ArrayXd weights = sums;
  for (const StatePoint& point : squares) {
    knots.around(point.state_uS, [&](int knot, double weight) {
      sums[knot] += weight * point.value;
      weights[knot] += weight;
    });
  }
  const double overall = sums.sum() / weights.sum();
  return knots.pairs(((sums + overall) / (weights + 1)).max(0).sqrt().matrix());
}

constexpr int kMostNoiseKnots = 13;

// How far a step, as read, is from the mean step at its state.
struct Residual {
  const MeasuredStep* step;
  double uS;
};

// A Gaussian cannot give a rare jump, which would only widen the noise of all the other steps. The
// widest jumps hide the lesser ones, so the search is repeated.
std::vector<Residual> without_rare_jumps(const std::vector<Residual>& all) {
  constexpr double kWidestScore = 5;
  constexpr std::size_t kRare = 100;
  std::vector<Residual> kept = all;
  for (std::size_t jumps = 1; jumps > 0;) {
    StatePoints squares;
    for (const auto [step, uS] : kept) squares.push_back({step->state_uS, uS * uS});
    const std::vector<double> deviations = deviation_curve(squares, kMostNoiseKnots);
    jumps = std::erase_if(kept, [&](Residual own) {
      return own.step->continues &&
             std::abs(own.uS) > kWidestScore * value_at(deviations, own.step->state_uS);
    });
    if (kRare * (all.size() - kept.size()) > all.size()) return all;
  }
  return kept;
}

// The writes' part of the scatter is what the reads leave. If it is small, that difference is
// mostly chance, and the smoother's one share for all states is the better estimate.
bool has_faint_write_noise(const MeasuredStep& step) { return step.write_share < 0.1; }

// A read's error lengthens one step by as much as it shortens the next.
void add_read_variances(std::span<const Residual> residuals, StatePoints& variances) {
  for (const Residual* last = nullptr; const Residual& own : residuals) {
    const MeasuredStep& step = *own.step;
    if (has_faint_write_noise(step) || step.write_share == 1) {
      variances.push_back({step.state_uS, own.uS * own.uS * (1 - step.write_share) / 2});
    } else if (last != nullptr && last->step + 1 == &step && last->step->run == step.run) {
      variances.push_back({step.state_uS, -last->uS * own.uS});
    }
    last = &own;
  }
}

std::vector<double> write_noise_curve(std::span<const Residual> residuals,
                                      const std::vector<double>& read_noise_uS) {
  if (residuals.empty()) return {};
  StatePoints variances;
  for (const auto [step, uS] : residuals) {
    const double by_reads = 2 * std::pow(value_at(read_noise_uS, step->state_uS), 2);
    variances.push_back({step->state_uS, has_faint_write_noise(*step) ? uS * uS * step->write_share
                                                                      : (uS * uS) - by_reads});
  }
  return deviation_curve(variances, kMostNoiseKnots);
}

class TableFitter {
 public:
  TableFitter(std::span<const MeasuredStep> steps, ConductanceRange window,
              Assumptions& assumptions)
      : window_(window), assumptions_(assumptions) {
    for (const MeasuredStep& step : steps) groups_[step.pulse].push_back(&step);
    device_.model = "table";
  }

  DeviceSettings fit() && {
    const std::map<PulseShape, Direction> ramps = amplitude_ramps();
    std::map<PulseShape, StepCurve> curves;
    for (const auto& [pulse, group] : groups_) {
      if (!ramps.contains(pulse)) curves[pulse] = curve_of(group);
    }
    find_read_noise(curves);
    for (const auto& [pulse, group] : groups_) {
      if (const auto ramp = ramps.find(pulse); ramp != ramps.end()) {
        add_amplitude(pulse, group, ramp->second);
      } else {
        add_curve(pulse, curves[pulse]);
      }
    }
    name_pulses();
    if (jumps_ > 0)
      assumptions_.add(
          "the noise is Gaussian, so it leaves out rare jumps of over 5 deviations, of which there "
          "are {}",
          jumps_);
    if (std::ranges::max(device_.table_noise_uS) == 0) device_.table_noise_uS.clear();
    return std::move(device_);
  }

 private:
  void add_row(PulseShape pulse, double before_uS, double after_uS, double noise_uS) {
    const auto tidy = [&](double uS) {
      return to_digits(std::clamp(uS, window_.low_uS / 2, 1e6), 7);
    };
    device_.table.insert(device_.table.end(),
                         {pulse.volt, pulse.seconds, tidy(before_uS), tidy(after_uS)});
    device_.table_noise_uS.push_back(to_digits(noise_uS, 4));
  }

  // Several amplitudes of one sign and width, most of which met the cell in only one state.
  [[nodiscard]] std::map<PulseShape, Direction> amplitude_ramps() const {
    struct Family {
      std::vector<PulseShape> pulses;
      std::size_t narrow = 0;
      double total_uS = 0;
    };
    std::map<std::pair<bool, double>, Family> families;
    for (const auto& [pulse, group] : groups_) {
      Family& family = families[{pulse.volt > 0, pulse.seconds}];
      family.pulses.push_back(pulse);
      const auto [lowest, highest] = std::ranges::minmax(group, {}, &MeasuredStep::state_uS);
      family.narrow += highest->state_uS - lowest->state_uS < window_.span_uS() / 10 ? 1 : 0;
      for (const MeasuredStep* step : group) family.total_uS += step->change_uS;
    }
    constexpr std::size_t kFewestAmplitudes = 4;
    std::map<PulseShape, Direction> ramps;
    for (const auto& [key, family] : families) {
      if (family.pulses.size() < kFewestAmplitudes || 4 * family.narrow < 3 * family.pulses.size())
        continue;
      for (const PulseShape& pulse : family.pulses) ramps[pulse] = direction_to(family.total_uS, 0);
    }
    return ramps;
  }

  void add_amplitude(PulseShape pulse, const StepGroup& group, Direction direction) {
    assumptions_.add(
        "the amplitudes form a ramp, so each is taken to bring the cell to where it did, from any "
        "state short of that");
    const auto count = static_cast<double>(group.size());
    double end_uS = 0;
    for (const MeasuredStep* step : group) end_uS += step->after_uS / count;
    double variance = 0;
    for (const MeasuredStep* step : group)
      variance += std::pow(step->after_uS - end_uS, 2) / std::max(count - 1, 1.0);
    end_uS = window_.clamp(end_uS);
    add_jump(pulse, direction, end_uS,
             variance > 1e-12 * end_uS * end_uS ? std::sqrt(variance) : 0);
  }

  void add_jump(PulseShape pulse, Direction direction, double end_uS, double noise_uS) {
    add_row(pulse, direction == Direction::kSet ? window_.low_uS : window_.high_uS, end_uS,
            noise_uS);
    add_row(pulse, end_uS, end_uS, 0);
  }

  struct StepCurve {
    std::vector<double> means;
    std::vector<Residual> residuals;  // None if the steps have no noise.
  };

  StepCurve curve_of(const StepGroup& group) {
    StatePoints changes;
    for (const MeasuredStep* step : group)
      changes.push_back({step->state_uS, step->change_uS / step->cell_factor});
    StepCurve curve{mean_curve(changes), {}};
    std::vector<Residual> residuals;
    double scatter = 0;
    double motion = 0;
    for (const MeasuredStep* step : group) {
      const double mean_uS = step->cell_factor * value_at(curve.means, step->state_uS);
      residuals.push_back({step, step->read_change_uS() - mean_uS});
      scatter += std::pow(residuals.back().uS, 2);
      motion += mean_uS * mean_uS;
    }
    // So little is the rounding of the readings, or what straight lines miss.
    constexpr double kNoNoise = 0.02;
    if (scatter <= kNoNoise * kNoNoise * motion) return curve;
    curve.residuals = without_rare_jumps(residuals);
    jumps_ += residuals.size() - curve.residuals.size();
    return curve;
  }

  void find_read_noise(const std::map<PulseShape, StepCurve>& curves) {
    StatePoints variances;
    for (const auto& [pulse, curve] : curves) add_read_variances(curve.residuals, variances);
    if (std::ranges::none_of(variances, [](StatePoint point) { return point.value > 0; })) return;
    constexpr int kMostReadKnots = 5;
    std::vector<double>& pairs = device_.imperfections.read_noise_uS =
        deviation_curve(variances, kMostReadKnots);
    for (double& number : pairs) number = to_digits(std::max(number, 0.0));
  }

  void add_curve(PulseShape pulse, const StepCurve& curve) {
    const std::vector<double>& means = curve.means;
    const std::vector<double> noise =
        write_noise_curve(curve.residuals, device_.imperfections.read_noise_uS);
    const std::vector<double>& finer = noise.size() > means.size() ? noise : means;
    for (std::size_t at = 0; at < finer.size(); at += 2)
      add_row(pulse, finer[at], finer[at] + value_at(means, finer[at]), value_at(noise, finer[at]));
  }

  // Of each direction, the pulse that was given most in the middle of the window, or else the
  // strongest.
  [[nodiscard]] std::optional<PulseShape> usual_pulse(Direction direction) const {
    std::optional<PulseShape> best;
    std::pair<int, double> most{-1, 0};
    for (const auto& [pulse, group] : groups_) {
      std::pair<int, double> own{0, 0};
      for (const MeasuredStep* step : group) {
        own.first += std::abs(step->state_uS - window_.middle_uS()) < window_.span_uS() / 4 ? 1 : 0;
        own.second += (direction == Direction::kSet ? step->change_uS : -step->change_uS) /
                      static_cast<double>(group.size());
      }
      if (own.second <= 0 || own <= most) continue;
      most = own;
      best = pulse;
    }
    return best;
  }

  void name_pulses() {
    std::optional<PulseShape> set = usual_pulse(Direction::kSet);
    std::optional<PulseShape> reset = usual_pulse(Direction::kReset);
    const PulseShape known = set.value_or(reset.value_or(groups_.begin()->first));
    const auto made_up = [&](Direction direction) {
      const bool is_set = direction == Direction::kSet;
      PulseShape pulse{is_set || set ? -known.volt : known.volt, known.seconds};
      while (groups_.contains(pulse)) pulse.seconds *= 2;
      assumptions_.add(
          "no pulse {} the conductance, so one of {:g} V is taken to bring the cell all the way {}",
          is_set ? "raises" : "lowers", pulse.volt, is_set ? "up" : "down");
      add_jump(pulse, direction, is_set ? window_.high_uS : window_.low_uS, 0);
      return pulse;
    };
    const PulseShape down = reset ? *reset : made_up(Direction::kReset);
    const PulseShape up = set ? *set : made_up(Direction::kSet);
    device_.set_V = up.volt;
    device_.set_us = to_digits(1e6 * up.seconds);
    device_.reset_V = down.volt;
    device_.reset_us = to_digits(1e6 * down.seconds);
    device_.pulse_us = std::min(device_.set_us, device_.reset_us);
  }

  ConductanceRange window_;
  Assumptions& assumptions_;
  std::map<PulseShape, StepGroup> groups_;
  DeviceSettings device_;
  std::size_t jumps_ = 0;
};

}  // namespace

DeviceSettings fit_table(std::span<const MeasuredStep> steps, ConductanceRange window,
                         Assumptions& assumptions) {
  return TableFitter(steps, window, assumptions).fit();
}

}  // namespace neuristor
