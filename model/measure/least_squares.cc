#include "model/measure/least_squares.h"

#include <unsupported/Eigen/NonLinearOptimization>

namespace neuristor {
namespace {

struct Problem {
  const Residuals& residuals;
  int count;

  [[nodiscard]] int values() const { return count; }

  int operator()(const Eigen::VectorXd& x, Eigen::VectorXd& result) const {
    result = Eigen::VectorXd::Map(residuals({x.data(), x.data() + x.size()}).data(), count);
    return 0;
  }

  int df(Eigen::VectorXd x, Eigen::MatrixXd& jacobian) const {
    constexpr double kNudge = 1e-7;
    Eigen::VectorXd here;
    Eigen::VectorXd nudged;
    (*this)(x, here);
    for (Eigen::Index i = 0; i < x.size(); ++i) {
      x[i] += kNudge;
      (*this)(x, nudged);
      x[i] -= kNudge;
      jacobian.col(i) = (nudged - here) / kNudge;
    }
    return 0;
  }
};

}  // namespace

std::vector<double> minimise_squares(const Residuals& residuals, std::vector<double> start) {
  Problem problem{residuals, static_cast<int>(residuals(start).size())};
  Eigen::VectorXd x = Eigen::VectorXd::Map(start.data(), std::ssize(start));
  Eigen::LevenbergMarquardt<Problem> solver(problem);
  solver.useExternalScaling = true;
  solver.diag.setOnes(x.size());
  // Short first steps: a limit that passes the data has no gradient.
  solver.parameters.factor = 0.1;
  solver.minimize(x);
  return {x.begin(), x.end()};
}

}  // namespace neuristor
