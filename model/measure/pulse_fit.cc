#include "model/measure/pulse_fit.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/base/error.h"
#include "model/device/cell.h"
#include "model/measure/device_figures.h"
#include "model/measure/messaris_fit.h"
#include "model/measure/rounding.h"
#include "model/measure/stepped_fit.h"
#include "model/measure/table_fit.h"

namespace neuristor {
namespace {

using StepSpan = std::span<const MeasuredStep>;

Pulse pulse_of(const MeasuredStep& step) { return {step.pulse.volt, step.pulse.seconds}; }

double mean_step_uS(const Device& device, double state_uS, const MeasuredStep& step,
                    ConductanceRange window) {
  state_uS = std::max(state_uS, window.low_uS / 2);
  return step.cell_factor * (device.respond_uS(state_uS, pulse_of(step)) - state_uS);
}

template <typename Value>
double rms_over(StepSpan steps, Value value) {
  double squares = 0;
  for (const MeasuredStep& step : steps) squares += std::pow(value(step), 2);
  return std::sqrt(squares / static_cast<double>(steps.size()));
}

class PulseFitter {
 public:
  explicit PulseFitter(Measurements& measurements)
      : measurements_(measurements), steps_(steps_of(measurements)), window_(steps_.window) {
    find_cell_factors();
    hold_out();
    rms_step_uS_ = rms_over(steps_.all, [](const MeasuredStep& step) { return step.change_uS; });
  }

  PulseFit fit(std::string model, Verdict& verdict) && {
    const std::map<std::string, double> errors_uS = held_out_errors();
    if (model.empty()) model = best_model(errors_uS);
    PulseFit fit{with_spread(fitted(model, steps_.all, measurements_.assumptions)), {}, {}};
    fit.errors_uS = errors_uS;
    const ConductanceRange reach = make_device(fit.device, window_)->reach();
    fit.range = {std::max(reach.low_uS, window_.low_uS), std::min(reach.high_uS, window_.high_uS)};
    if (fit.range.span_uS() <= 0) throw Error("it reaches none of the measured conductances");
    fit.free_run_uS = free_run(fit.device);
    fit.rms_relative_error = rms_over(steps_.all, [&](const MeasuredStep& step) {
      return (step.after_uS /
              std::max(fit.free_run_uS[&step - steps_.all.data()], window_.low_uS / 2)) -
             1;
    });
    fit.bands =
        bands_of(with_spread(model == "messaris" ? fit.device : trial(model).value_or(fit.device)));
    judge(fit, verdict);
    for (const Direction direction : kDirections) warn_of_few_steps(fit, direction);
    if (model == "messaris" && has_single_amplitude(steps_.all))
      measurements_.assumptions.add(
          "a polarity has only one amplitude, so the fit says nothing about other voltages, and "
          "writes use only the measured ones");
    fit.steps = std::move(steps_);
    return fit;
  }

 private:
  // How far each cell's steps are from those of all. What their noise alone would give is no
  // spread.
  void find_cell_factors() {
    if (steps_.cells < 2) return;
    Assumptions unheard;
    const auto device = make_device(fit_table(steps_.all, window_, unheard), window_);
    std::vector<double> products(steps_.cells);
    std::vector<double> squares(steps_.cells);
    std::vector<double> scatter(steps_.cells);
    std::vector<int> pulses(steps_.cells);
    for (const MeasuredStep& step : steps_.all) {
      const double mean_uS = mean_step_uS(*device, step.state_uS, step, window_);
      products[step.cell] += step.change_uS * mean_uS;
      squares[step.cell] += mean_uS * mean_uS;
      scatter[step.cell] += step.change_uS * step.change_uS;
      ++pulses[step.cell];
    }
    if (device->is_set_by_amplitude() || std::ranges::min(pulses) < kLongRun ||
        std::ranges::min(squares) == 0)
      return;
    std::vector<double> factors;
    double by_chance = 0;
    for (int cell = 0; cell < steps_.cells; ++cell) {
      constexpr double kWidest = 10;
      const double factor = products[cell] / squares[cell];
      by_chance += (scatter[cell] - (factor * products[cell])) / (pulses[cell] - 1) /
                   squares[cell] / steps_.cells;
      factors.push_back(std::clamp(factor, 1 / kWidest, kWidest));
    }
    const Estimate spread = estimate_mean(factors);
    device_variation_ =
        std::sqrt(std::max((spread.deviation * spread.deviation) - by_chance, 0.0)) / spread.mean;
    for (MeasuredStep& step : steps_.all) step.cell_factor = factors[step.cell] / spread.mean;
  }

  // Every fourth run of each pulse that has many, and every fourth step of the others.
  void hold_out() {
    constexpr int kEvery = 4;
    constexpr int kManyRuns = 8;
    std::map<PulseShape, std::map<int, int>> runs;
    for (const MeasuredStep& step : steps_.all) {
      std::map<int, int>& own = runs[step.pulse];
      own.emplace(step.run, static_cast<int>(own.size()));
    }
    std::array<int, 2> by_sign{};
    for (const MeasuredStep& step : steps_.all) {
      const std::map<int, int>& own = runs[step.pulse];
      // The offset moves on, so that a table's quantiles are all held out in turn.
      const int place = own.size() >= kManyRuns ? own.at(step.run) + (own.at(step.run) / 200)
                                                : by_sign[step.pulse.volt > 0 ? 1 : 0]++;
      (place % kEvery == 2 ? held_out_ : kept_).push_back(step);
    }
    if (held_out_.empty()) held_out_ = kept_;
  }

  [[nodiscard]] DeviceSettings fitted(const std::string& model, StepSpan steps,
                                      Assumptions& assumptions) {
    Assumptions unheard;
    DeviceSettings table = fit_table(steps, window_, model == "table" ? assumptions : unheard);
    if (model == "table") return table;
    if (model == "messaris") {
      if (!messaris_) messaris_ = fit_messaris(steps, window_);
      messaris_->imperfections = table.imperfections;
      messaris_->imperfections.cycle_variation = cycle_variation_of(table, window_);
      return *messaris_;
    }
    if (std::optional<DeviceSettings> stepped = fit_stepped(model, steps, window_, table))
      return *stepped;
    throw Error(
        "it needs one kind of pulse for each direction, which moves the cell by small steps");
  }

  // Fitted to the steps that are not held out.
  [[nodiscard]] std::optional<DeviceSettings> trial(const std::string& model) const {
    Assumptions unheard;
    const DeviceSettings table = fit_table(kept_, window_, unheard);
    return model == "table" ? table : fit_stepped(model, kept_, window_, table);
  }

  [[nodiscard]] DeviceSettings with_spread(DeviceSettings device) const {
    constexpr double kLargest = 2;
    constexpr double kNone = 1e-3;
    const auto tidy = [&](double spread) {
      return spread < kNone ? 0 : to_digits(std::min(spread, kLargest), 3);
    };
    device.imperfections.device_variation = tidy(device_variation_);
    device.imperfections.range_variation = tidy(steps_.range_variation);
    return device;
  }

  [[nodiscard]] std::map<std::string, double> held_out_errors() const {
    std::map<std::string, double> errors_uS;
    for (const char* model : {"linear", "soft_bounds", "table"}) {
      const std::optional<DeviceSettings> settings = trial(model);
      if (!settings) continue;
      const auto device = make_device(*settings, window_);
      errors_uS[model] = rms_over(held_out_, [&](const MeasuredStep& step) {
        return step.change_uS - mean_step_uS(*device, step.state_uS, step, window_);
      });
    }
    return errors_uS;
  }

  // A model of a few numbers is taken where it is about as good. Only a table's steps can go the
  // wrong way.
  [[nodiscard]] std::string best_model(const std::map<std::string, double>& errors_uS) {
    constexpr double kSlack = 0.02;
    constexpr double kMostNoise = 0.5;
    Assumptions unheard;
    const DeviceSettings table = fit_table(steps_.all, window_, unheard);
    const bool is_noisy = cycle_variation_of(table, window_) > kMostNoise;
    std::string best = "table";
    double limit_uS = ((1 + kSlack) * errors_uS.at("table")) + (kSlack * rms_step_uS_);
    for (const auto& [model, error_uS] : errors_uS) {
      if (model == "table" || error_uS >= limit_uS || is_noisy) continue;
      const std::optional<DeviceSettings> stepped = fit_stepped(model, steps_.all, window_, table);
      if (!stepped || !has_noise_of(*stepped, table)) continue;
      best = model;
      limit_uS = error_uS;
    }
    return measurements_.has_voltages && messaris_is_as_good_as(fitted(best, steps_.all, unheard))
               ? "messaris"
               : best;
  }

  // Only many steps show how the noise goes with the state.
  [[nodiscard]] bool has_noise_of(const DeviceSettings& model, const DeviceSettings& table) const {
    constexpr std::size_t kManySteps = 1000;
    if (steps_.all.size() < kManySteps) return true;
    constexpr double kPartOfNoise = 0.15;
    constexpr double kPartOfStep = 0.02;
    double missed_uS = 0;
    double allowed_uS = 0;
    for (const Direction direction : kDirections) {
      const std::vector<StepAtState> own = steps_by_state(model, window_, direction);
      for (std::size_t at = 0;
           const StepAtState& step : steps_by_state(table, window_, direction)) {
        missed_uS += std::abs(own[at++].deviation_uS - step.deviation_uS);
        allowed_uS += (kPartOfNoise * step.deviation_uS) + (kPartOfStep * std::abs(step.mean_uS));
      }
    }
    return missed_uS <= allowed_uS;
  }

  [[nodiscard]] bool messaris_is_as_good_as(const DeviceSettings& other) {
    constexpr double kLeastReach = 0.75;
    constexpr double kSlack = 0.1;
    try {
      Assumptions unheard;
      const DeviceSettings messaris = fitted("messaris", steps_.all, unheard);
      const ConductanceRange reach = make_device(messaris, window_)->reach();
      const double shared_uS =
          std::min(reach.high_uS, window_.high_uS) - std::max(reach.low_uS, window_.low_uS);
      // Its writes cannot ramp the amplitude, so there it must be clearly better.
      const double other_uS = free_error_uS(free_run(other));
      const double limit_uS = make_device(other, window_)->is_set_by_amplitude()
                                  ? other_uS / 2
                                  : ((1 + kSlack) * other_uS) + (kSlack / 5 * rms_step_uS_);
      return shared_uS > kLeastReach * window_.span_uS() &&
             free_error_uS(free_run(messaris)) <= limit_uS;
    } catch (const Error&) {
      return false;
    }
  }

  [[nodiscard]] std::vector<double> free_run(const DeviceSettings& settings) const {
    const auto device = make_device(settings, window_);
    std::vector<double> states_uS;
    for (const MeasuredStep& step : steps_.all) {
      const double state_uS = step.continues ? states_uS.back() : step.state_uS;
      states_uS.push_back(state_uS + mean_step_uS(*device, state_uS, step, window_));
    }
    return states_uS;
  }

  [[nodiscard]] double free_error_uS(const std::vector<double>& run_uS) const {
    return rms_over(steps_.all, [&](const MeasuredStep& step) {
      return step.after_uS - run_uS[&step - steps_.all.data()];
    });
  }

  // The model's steps are those of simulated cells, read before and after as the real ones were.
  [[nodiscard]] std::array<std::vector<Band>, 2> bands_of(const DeviceSettings& settings) const {
    const auto device = make_device(settings, window_);
    CellKind kind{*device, settings.imperfections, window_};
    kind.imperfections.range_variation = 0;  // The steps are scaled to the nominal cell already.
    constexpr std::size_t kDraws = 40'000;
    Random luck(0, StreamId::kCellEvents);
    std::array<std::vector<ChangeAtState>, 2> measured;
    std::array<std::vector<ChangeAtState>, 2> drawn;
    for (std::uint64_t cells = 0; const MeasuredStep& step : held_out_) {
      const auto direction = static_cast<std::size_t>(direction_of(settings, step.pulse.volt));
      measured[direction].push_back({step.state_uS, step.read_change_uS()});
      for (std::size_t draw = 0; draw <= kDraws / held_out_.size(); ++draw) {
        Cell cell(kind, {.cell = cells++}, std::max(step.state_uS, window_.low_uS / 2));
        const double before_uS = cell.read_uS(luck);
        cell.nudge(pulse_of(step), burst_variation(kind.imperfections, 1)(luck), luck);
        drawn[direction].push_back({step.state_uS, cell.read_uS(luck) - before_uS});
      }
    }
    return {compare_in_bands(measured[0], drawn[0], window_),
            compare_in_bands(measured[1], drawn[1], window_)};
  }

  void judge(const PulseFit& fit, Verdict& verdict) const {
    double worst = 0;
    for (const std::vector<Band>& bands : fit.bands) {
      for (const Band& band : bands) {
        const double beyond_chance_uS = std::max(
            {band.measured.low - band.model.mean, band.model.mean - band.measured.high, 0.0});
        worst = std::max(
            worst, beyond_chance_uS / std::max(std::abs(band.measured.mean), rms_step_uS_ / 4));
      }
    }
    constexpr double kGoodStep = 0.15;
    verdict.judge(worst, kGoodStep,
                  fmt::format("in the worst band, the mean of the held-out steps is missed by "
                              "{:.0f}% beyond its sampling error",
                              100 * worst));
    if (2 * std::ranges::count(steps_.all, true, &MeasuredStep::continues) < std::ssize(steps_.all))
      return;
    const std::vector<double>& read_noise_uS = fit.device.imperfections.read_noise_uS;
    const double noise_uS = rms_over(steps_.all, [&](const MeasuredStep& step) {
      return value_at(read_noise_uS, step.state_uS);
    });
    const double strays =
        std::sqrt(
            std::max(std::pow(free_error_uS(fit.free_run_uS), 2) - (noise_uS * noise_uS), 0.0)) /
        window_.span_uS();
    constexpr double kGoodRun = 0.05;
    verdict.judge(strays, kGoodRun,
                  fmt::format("run freely through the pulses, the model strays by {:.1f}% of the "
                              "window beyond the read noise",
                              100 * strays));
  }

  // The states rest on the mean of the steps in the middle half, which has a sampling error.
  void warn_of_few_steps(const PulseFit& fit, Direction direction) const {
    const std::optional<DirectionFigures> figures = figures_of(fit.device, fit.range, direction);
    const auto steps = std::ranges::count_if(steps_.all, [&](const MeasuredStep& step) {
      return direction_of(fit.device, step.pulse.volt) == direction &&
             std::abs(step.state_uS - fit.range.middle_uS()) <= fit.range.span_uS() / 4;
    });
    if (!figures || steps < kLongRun) return;
    constexpr double kTrusted = 0.15;
    if (const double error = figures->cycle_noise / std::sqrt(steps); error > kTrusted) {
      measurements_.assumptions.add(
          "states_{} rests on {} noisy steps, whose mean has a sampling error of {:.0f}%; measure "
          "more ramps",
          name_of(direction), steps, 100 * error);
    }
    // The write noise is the scatter that the reads leave over, and that needs many more steps.
    constexpr int kStepsToTellNoises = 300;
    const double by_reads = std::numbers::sqrt2 * figures->states / fit.range.span_uS() *
                            value_at(fit.device.imperfections.read_noise_uS, fit.range.middle_uS());
    if (steps < kStepsToTellNoises && by_reads > std::max(figures->cycle_noise, kTrusted)) {
      measurements_.assumptions.add(
          "the read noise hides the noise of the writes, so cycle_noise_{} may be too low by up to "
          "{:.2g}; measure more ramps",
          name_of(direction), by_reads);
    }
  }

  Measurements& measurements_;
  MeasuredSteps steps_;
  ConductanceRange window_;
  std::vector<MeasuredStep> kept_;
  std::vector<MeasuredStep> held_out_;
  std::optional<DeviceSettings>
      messaris_;  // Its search is slow, so it runs once, on all the steps.
  double rms_step_uS_ = 0;
  double device_variation_ = 0;
};

}  // namespace

PulseFit fit_pulses(Measurements& measurements, const std::string& model, Verdict& verdict) {
  PulseFitter fitter(measurements);
  try {
    return std::move(fitter).fit(model, verdict);
  } catch (const Error& failure) {
    if (model.empty()) throw;
    throw Error("no usable {} device fits: {}; leave out --model to get the one that fits best",
                model, failure.what());
  }
}

}  // namespace neuristor
