#include "model/measure/smoothing.h"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace neuristor {
namespace {

// Of the level and the slope.
struct Belief {
  Eigen::Vector2d mean;
  Eigen::Matrix2d covariance;
};

class TrendFilter {
 public:
  // It begins at the second reading.
  TrendFilter(std::span<const double> reads, TrendNoise noise)
      : noise_(noise), read_share_((1 - noise.write_share) / 2) {
    belief_.mean << reads[1], reads[1] - reads[0];
    belief_.covariance << read_share_, read_share_, read_share_, 1 + noise.slope_share;
  }

  [[nodiscard]] static Eigen::Matrix2d transition() { return Eigen::Matrix2d{{1, 1}, {0, 1}}; }
  [[nodiscard]] const Belief& belief() const { return belief_; }

  [[nodiscard]] Belief predicted(const Belief& from) const {
    Belief next{transition() * from.mean,
                transition() * from.covariance * transition().transpose()};
    next.covariance.diagonal() += Eigen::Vector2d(noise_.write_share, noise_.slope_share);
    return next;
  }

  // Gives the surprise, and its variance.
  std::pair<double, double> see(double read) {
    belief_ = predicted(belief_);
    const double surprise = read - belief_.mean[0];
    const double variance = belief_.covariance(0, 0) + read_share_;
    const Eigen::Vector2d gain = belief_.covariance.col(0) / variance;
    belief_.mean += gain * surprise;
    belief_.covariance -= variance * gain * gain.transpose();
    return {surprise, variance};
  }

 private:
  TrendNoise noise_;
  double read_share_;
  Belief belief_;
};

// Minus twice the log-likelihood, at the likeliest size of the noise.
double deviance_of(std::span<const std::span<const double>> runs, TrendNoise noise) {
  constexpr int kMostReads = 20'000;
  int count = 0;
  double squares = 0;
  double logs = 0;
  for (const std::span<const double> reads : runs) {
    TrendFilter filter(reads, noise);
    for (std::size_t at = 2; at < reads.size() && count < kMostReads; ++at, ++count) {
      const auto [surprise, variance] = filter.see(reads[at]);
      squares += surprise * surprise / variance;
      logs += std::log(variance);
    }
  }
  return (count * std::log((squares / count) + 1e-20)) + logs;
}

}  // namespace

TrendNoise trend_noise_of(std::span<const std::span<const double>> runs) {
  constexpr double kNotByChance = 4;  // A second kind of noise must gain this much.
  TrendNoise best;
  double least = INFINITY;
  for (const double write_share : {1.0, 0.0, 1e-4, 1e-3, 0.003, 0.01, 0.02, 0.04, 0.07, 0.1, 0.15,
                                   0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}) {
    for (int decade = -12; decade <= 4 && !runs.empty(); ++decade) {
      const TrendNoise noise{write_share, std::pow(10.0, decade)};
      const double deviance =
          deviance_of(runs, noise) + (write_share > 0 && write_share < 1 ? kNotByChance : 0);
      if (deviance >= least) continue;
      least = deviance;
      best = noise;
    }
  }
  return best;
}

std::vector<double> smoothed(std::span<const double> reads, TrendNoise noise) {
  std::vector<double> levels(reads.begin(), reads.end());
  if (noise.write_share == 1) return levels;
  TrendFilter filter(reads, noise);
  std::vector<Belief> beliefs(2, filter.belief());
  for (const double read : reads.subspan(2)) {
    filter.see(read);
    beliefs.push_back(filter.belief());
  }
  Eigen::Vector2d later = beliefs.back().mean;
  levels.back() = later[0];
  for (std::size_t at = reads.size() - 2; at > 0; --at) {
    const Belief next = filter.predicted(beliefs[at]);
    later = beliefs[at].mean + (beliefs[at].covariance * TrendFilter::transition().transpose() *
                                next.covariance.inverse() * (later - next.mean));
    levels[at] = later[0];
  }
  const double traced_back = later[0] - later[1];
  const double read_share = (1 - noise.write_share) / 2;
  levels[0] =
      std::lerp(traced_back, reads[0], noise.write_share / (noise.write_share + read_share));
  return levels;
}

}  // namespace neuristor
