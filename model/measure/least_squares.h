// Nonlinear least squares, by Eigen's Levenberg-Marquardt. Its header is slow to compile, so it
// stays behind this one function.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace neuristor {

using Residuals = std::function<std::vector<double>(std::span<const double>)>;

// A local minimum near `start`, whose coordinates should be of the order of 1.
[[nodiscard]] std::vector<double> minimise_squares(const Residuals& residuals,
                                                   std::vector<double> start);

}  // namespace neuristor
