// A model beside measurements that it was not fitted to.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "model/base/statistics.h"
#include "model/device/device_settings.h"

namespace neuristor {

struct ChangeAtState {
  double state_uS = 0;
  double change_uS = 0;
};

// The changes in one fifth of the window.
struct Band {
  ConductanceRange range;
  int count = 0;  // Of those that were measured.
  Estimate measured;
  Estimate model;
};

// A band with fewer than two measurements is left out.
[[nodiscard]] std::vector<Band> compare_in_bands(std::span<const ChangeAtState> measured,
                                                 std::span<const ChangeAtState> drawn,
                                                 ConductanceRange window);

enum class Grade : std::uint8_t { kGood, kFair, kPoor };

struct Verdict {
  Grade grade = Grade::kGood;
  std::vector<std::string> reasons{};

  // An error of up to `good` is good, and one of up to three times that is fair.
  void judge(double error, double good, std::string reason) {
    const int own = (error > good ? 1 : 0) + (error > 3 * good ? 1 : 0);
    grade = std::max(grade, static_cast<Grade>(own));
    reasons.push_back(std::move(reason));
  }
};

}  // namespace neuristor
