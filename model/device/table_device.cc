// "table": a cell whose step under each pulse, and that step's noise, were measured at several
// conductances.
#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/device/device.h"

namespace neuristor {
namespace {

// What one kind of pulse does. Both lists are for value_at().
struct Curve {
  Pulse pulse;
  std::vector<double> change_uS{};
  std::vector<double> noise_uS{};
  Direction direction = Direction::kSet;
  bool has_one_end = true;  // It takes the cell to the same place from every state.
};

std::vector<Curve> curves_of(const DeviceSettings& settings) {
  const std::vector<double>& table = settings.table;
  const std::vector<double>& noise_uS = settings.table_noise_uS;
  if (table.empty() || table.size() % 4 != 0) {
    throw Error(
        "device.table has {} numbers, expected rows of four: volt, seconds, uS before, uS after",
        table.size());
  }
  if (!noise_uS.empty() && 4 * noise_uS.size() != table.size()) {
    throw Error(
        "device.table_noise_uS has {} numbers, expected one for each of device.table's {} rows",
        noise_uS.size(), table.size() / 4);
  }
  std::map<std::pair<double, double>, std::map<double, std::size_t>> rows;  // By pulse and state.
  for (std::size_t at = 0; at < table.size(); at += 4) {
    if (table[at] == 0 || table[at + 1] <= 0 || std::min(table[at + 2], table[at + 3]) <= 0) {
      throw Error(
          "device.table, row {}: expected a voltage other than 0, and a positive time and "
          "conductances",
          (at / 4) + 1);
    }
    rows[{table[at], table[at + 1]}][table[at + 2]] = at;
  }
  std::vector<Curve> curves;
  for (const auto& [shape, by_state] : rows) {
    Curve& curve = curves.emplace_back(Curve{{shape.first, shape.second}});
    double total_uS = 0;
    for (const auto& [before_uS, at] : by_state) {
      curve.change_uS.insert(curve.change_uS.end(), {before_uS, table[at + 3] - before_uS});
      if (!noise_uS.empty())
        curve.noise_uS.insert(curve.noise_uS.end(), {before_uS, noise_uS[at / 4]});
      total_uS += curve.change_uS.back();
      curve.has_one_end &=
          by_state.size() == 2 && table[at + 3] == table[by_state.begin()->second + 3];
    }
    curve.direction = direction_to(total_uS, 0);
  }
  return curves;
}

class TableDevice : public Device {
 public:
  TableDevice(const DeviceSettings& settings, ConductanceRange /*range*/)
      : nonlinearity_V_(settings.nonlinearity_V),
        curves_(curves_of(settings)),
        is_noisy_(std::ranges::any_of(settings.table_noise_uS, [](double uS) { return uS > 0; })),
        is_set_by_amplitude_(std::ranges::count_if(curves_, &Curve::has_one_end) >=
                             kFewestAmplitudes) {
    for (std::size_t at = 0; at < settings.table.size(); at += 4) {
      reach_.widen_to(settings.table[at + 2]);
      reach_.widen_to(settings.table[at + 3]);
    }
  }

  [[nodiscard]] ConductanceRange reach() const override { return reach_; }
  [[nodiscard]] bool is_set_by_amplitude() const override { return is_set_by_amplitude_; }

  // A noisy burst stops short, so that a reading comes before its last pulses.
  [[nodiscard]] Pulse plan(double now_uS, double target_uS) const override {
    if (const Pulse between = amplitude_for(now_uS, target_uS); between.count > 0) return between;
    Pulse pulse = best_burst(now_uS, target_uS).first;
    if (is_noisy_) pulse.count -= pulse.count / 4;
    return pulse;
  }

  // Noise may carry a cell to a target that the mean step misses.
  [[nodiscard]] Pulse plan_retry(double now_uS, double target_uS) const override {
    const auto miss_uS = [&](const Curve& curve) {
      return std::abs(after_uS(curve, now_uS) - target_uS);
    };
    for (const Curve& curve : curves_) {
      if (miss_uS(curve) < 2 * value_at(curve.noise_uS, now_uS)) return curve.pulse;
    }
    const Direction direction = direction_to(target_uS, now_uS);
    const Curve& past = *std::ranges::min_element(curves_, {}, [&](const Curve& curve) {
      return std::pair(curve.direction != direction, miss_uS(curve));
    });
    constexpr double kClearlyNearer = 0.9;
    const bool is_worth_it = is_noisy_ || best_burst(after_uS(past, now_uS), target_uS).second <
                                              kClearlyNearer * std::abs(now_uS - target_uS);
    return past.direction == direction && is_worth_it ? past.pulse : Pulse{.count = 0};
  }

  [[nodiscard]] double respond_uS(double now_uS, const Pulse& pulse) const override {
    return after_pulses(now_uS, pulse, nullptr);
  }
  [[nodiscard]] double draw_uS(double now_uS, const Pulse& pulse, Random& luck) const override {
    return after_pulses(now_uS, pulse, is_noisy_ ? &luck : nullptr);
  }

 private:
  static constexpr int kFewestAmplitudes = 4;

  [[nodiscard]] double moved(double now_uS, double change_uS) const {
    return std::clamp(now_uS + change_uS, std::min(now_uS, reach_.low_uS),
                      std::max(now_uS, reach_.high_uS));
  }
  [[nodiscard]] double after_uS(const Curve& curve, double now_uS) const {
    return moved(now_uS, value_at(curve.change_uS, now_uS));
  }

  // Gives the error that is left too. Each pulse counts as a little error, so short bursts win
  // ties.
  [[nodiscard]] std::pair<Pulse, double> best_burst(double now_uS, double target_uS) const {
    const int longest = curves_.size() > 2 ? 64 : 4096;
    const double price_uS = 1e-5 * reach_.span_uS();
    std::pair best{Pulse{.count = 0}, std::abs(now_uS - target_uS)};
    for (const Curve& curve : curves_) {
      double g_uS = now_uS;
      double error_uS = std::abs(now_uS - target_uS);
      for (int count = 1; count <= longest; ++count) {
        g_uS = after_uS(curve, g_uS);
        const double next_uS = std::abs(g_uS - target_uS) + (count * price_uS);
        if (next_uS >= error_uS) break;
        error_uS = next_uS;
        if (error_uS < best.second)
          best = {{curve.pulse.volt, curve.pulse.seconds, count}, error_uS};
      }
    }
    return best;
  }

  // Only neighbours in a ramp of amplitudes are interpolated.
  [[nodiscard]] bool are_in_a_ramp(const Curve& lower, const Curve& higher) const {
    return is_set_by_amplitude_ && lower.pulse.volt * higher.pulse.volt > 0 &&
           lower.pulse.seconds == higher.pulse.seconds;
  }

  [[nodiscard]] Pulse amplitude_for(double now_uS, double target_uS) const {
    for (std::size_t at = 1; at < curves_.size() && target_uS != now_uS; ++at) {
      const Curve& lower = curves_[at - 1];
      const Curve& higher = curves_[at];
      if (!are_in_a_ramp(lower, higher)) continue;
      const double from_uS = after_uS(lower, now_uS);
      const double to_uS = after_uS(higher, now_uS);
      if (from_uS == to_uS || (target_uS - from_uS) * (target_uS - to_uS) > 0) continue;
      return {
          std::lerp(lower.pulse.volt, higher.pulse.volt, (target_uS - from_uS) / (to_uS - from_uS)),
          lower.pulse.seconds};
    }
    return {.count = 0};
  }

  // A pulse as so many of a blend of two measured ones.
  struct Dose {
    const Curve* first;
    const Curve* second;
    double blend;
    double pulses;
  };

  // Outside a ramp, a pulse that was not measured is scaled from the nearest of its polarity.
  [[nodiscard]] Dose dose_of(const Pulse& pulse) const {
    const Curve* above = std::to_address(std::ranges::lower_bound(
        curves_, pulse.volt, {}, [](const Curve& curve) { return curve.pulse.volt; }));
    if (above != curves_.data() && above != curves_.data() + curves_.size() &&
        are_in_a_ramp(above[-1], *above)) {
      const double lower_V = above[-1].pulse.volt;
      return {above - 1, above, (pulse.volt - lower_V) / (above->pulse.volt - lower_V),
              pulse.count * pulse.seconds / above->pulse.seconds};
    }
    const Curve& like = *std::ranges::min_element(curves_, {}, [&](const Curve& curve) {
      return std::tuple(curve.pulse.volt * pulse.volt < 0, std::abs(curve.pulse.volt - pulse.volt),
                        std::abs(curve.pulse.seconds - pulse.seconds));
    });
    const double rate = like.pulse.volt * pulse.volt > 0
                            ? relative_rate(pulse.volt, like.pulse.volt, nonlinearity_V_)
                            : 0;
    return {&like, &like, 0, rate * pulse.count * pulse.seconds / like.pulse.seconds};
  }

  // The rest of a huge dose is taken in one step, by which the cell has long been at its end.
  [[nodiscard]] double after_pulses(double now_uS, const Pulse& pulse, Random* luck) const {
    constexpr int kMostSteps = 10'000;
    const Dose dose = dose_of(pulse);
    const auto blended = [&](std::vector<double> Curve::* list) {
      const double first = value_at(dose.first->*list, now_uS);
      return dose.blend == 0 ? first
                             : std::lerp(first, value_at(dose.second->*list, now_uS), dose.blend);
    };
    double left = dose.pulses;
    for (int step = 1; left > 0; ++step) {
      const double part = step < kMostSteps && left > 1 + 1e-9 ? 1 : left;
      const double noise_uS =
          luck == nullptr ? 0 : std::sqrt(part) * blended(&Curve::noise_uS) * luck->normal();
      now_uS = moved(now_uS, (part * blended(&Curve::change_uS)) + noise_uS);
      left -= part;
    }
    return now_uS;
  }

  double nonlinearity_V_;
  std::vector<Curve> curves_;  // By volt, and then by seconds.
  bool is_noisy_;
  bool is_set_by_amplitude_;
  ConductanceRange reach_ = kNoRange;
};

const DeviceRegistration kTable("table", make_model<TableDevice>);

}  // namespace
}  // namespace neuristor
