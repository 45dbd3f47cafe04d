// "table": a cell whose change under each pulse was measured at several conductances.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "model/base/error.h"
#include "model/device/device.h"

namespace neuristor {
namespace {

// The change in uS by the conductance before it. Linear between points, and level beyond them.
using Curve = std::map<double, double>;

double change_uS(const Curve& curve, double now_uS) {
  const auto above = curve.lower_bound(now_uS);
  if (above == curve.begin()) return above->second;
  const auto below = std::prev(above);
  if (above == curve.end()) return below->second;
  return std::lerp(below->second, above->second,
                   (now_uS - below->first) / (above->first - below->first));
}

class TableDevice : public Device {
 public:
  TableDevice(const DeviceSettings& settings, ConductanceRange /*range*/)
      : nonlinearity_V_(settings.nonlinearity_V) {
    const std::vector<double>& table = settings.table;
    if (table.empty() || table.size() % 4 != 0) {
      throw Error(
          "device.table has {} numbers, expected rows of four: volt, seconds, uS before, uS after",
          table.size());
    }
    for (std::size_t i = 0; i < table.size(); i += 4) {
      const auto [low_uS, high_uS] = std::minmax(table[i + 2], table[i + 3]);
      if (table[i] == 0 || table[i + 1] <= 0 || low_uS <= 0) {
        throw Error(
            "device.table, row {}: expected a voltage other than 0, and a positive time and "
            "conductances",
            (i / 4) + 1);
      }
      curves_[{table[i], table[i + 1]}][table[i + 2]] = table[i + 3] - table[i + 2];
      reach_ = {std::min(reach_.low_uS, low_uS), std::max(reach_.high_uS, high_uS)};
    }
    for (const auto& [shape, curve] : curves_) pulses_.push_back({shape.first, shape.second});
  }

  [[nodiscard]] ConductanceRange reach() const override { return reach_; }

  [[nodiscard]] Pulse plan(double now_uS, double target_uS) const override {
    return best_of(pulses_, now_uS, target_uS);
  }

  // A pulse that was not measured is scaled from the nearest of its polarity that was.
  [[nodiscard]] double respond_uS(double now_uS, const Pulse& pulse) const override {
    const Pulse& like = *std::ranges::min_element(pulses_, {}, [&](const Pulse& listed) {
      return std::tuple(listed.volt * pulse.volt < 0, std::abs(listed.volt - pulse.volt),
                        std::abs(listed.seconds - pulse.seconds));
    });
    if (like.volt * pulse.volt <= 0) return now_uS;
    const double part = relative_rate(pulse.volt, like.volt, nonlinearity_V_) * pulse.count *
                        pulse.seconds / like.seconds;
    return std::clamp(now_uS + (part * change_uS(curves_.at({like.volt, like.seconds}), now_uS)),
                      std::min(now_uS, reach_.low_uS), std::max(now_uS, reach_.high_uS));
  }

 private:
  double nonlinearity_V_;
  std::map<std::pair<double, double>, Curve> curves_;  // By volt and seconds.
  std::vector<Pulse> pulses_;
  ConductanceRange reach_{.low_uS = INFINITY, .high_uS = 0};
};

const DeviceRegistration kTable("table", make_model<TableDevice>);

}  // namespace
}  // namespace neuristor
