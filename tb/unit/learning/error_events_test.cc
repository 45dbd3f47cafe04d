#include <array>
#include <cmath>

#include "model/learning/triggered/error_events.h"
#include "tb/support/examples.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

constexpr Word kThetaOne = power_of_2(spec::kThetaFracBits);

struct Generator {
  Generator(EventForm form, double events_per_visit, Word shift)
      : rule{.form = static_cast<Word>(form),
             .event_rate = std::llround(std::ldexp(events_per_visit, spec::kEventRateBits)),
             .theta_shift = shift,
             .layers = {}} {}

  Word operator()(std::optional<Word> error) {
    if (error) return trigger(rule, *error, accumulator, theta, credit);
    pass_quietly(rule, 1, theta, credit);
    return 0;
  }
  Word at_theta_100(std::optional<Word> error) {
    theta = 100 * kThetaOne;
    return (*this)(error);
  }

  RuleRegisters rule;
  Word accumulator = 0;
  Word theta = 100 * kThetaOne;
  Word credit = 0;
};

TEST(ErrorEvents, the_plain_threshold_forgets_what_is_below_theta) {
  Generator plain(EventForm::kPlain, 0.1, 8);
  for (int visit = 0; visit < 5; ++visit) EXPECT_EQ(plain.at_theta_100(99), 0);
  EXPECT_EQ(plain.at_theta_100(100), -100);
  EXPECT_EQ(plain.at_theta_100(-999), 100);
}

TEST(ErrorEvents, the_accumulating_form_fires_at_half_of_theta_and_only_inside_the_box) {
  Generator accumulating(EventForm::kAccumulating, 0.1, 8);
  EXPECT_EQ(accumulating.at_theta_100(49), 0);
  EXPECT_EQ(accumulating.at_theta_100(201), -100);
  EXPECT_EQ(accumulating.at_theta_100(std::nullopt), 0);
  EXPECT_EQ(accumulating.at_theta_100(0), -100);
  EXPECT_EQ(accumulating.accumulator, 50);
}

TEST(ErrorEvents, quiet_visits_lower_theta_once_for_each_whole_event_that_they_earn) {
  Generator plain(EventForm::kPlain, 0.25, 1);
  pass_quietly(plain.rule, 11, plain.theta, plain.credit);
  EXPECT_EQ(plain.theta, 25 * kThetaOne);
  EXPECT_EQ(plain.credit, 3 * plain.rule.event_rate);
}

TEST(ErrorEvents, the_accumulating_form_loses_no_error) {
  Generator accumulating(EventForm::kAccumulating, 0.02, 5);
  Random random = test_random(1);
  Word balance = 0;
  for (int visit = 0; visit < 10'000; ++visit) {
    const Word error = random.integer(-300, 320);
    balance += error + accumulating(error);
  }
  EXPECT_EQ(balance, accumulating.accumulator);
}

TEST(ErrorEvents, the_continuous_rule_answers_every_error_in_full) {
  Generator continuous(EventForm::kContinuous, 0, 8);
  EXPECT_EQ(continuous(1), -1);
  EXPECT_EQ(continuous(-777), 777);
  EXPECT_EQ(continuous(std::nullopt), 0);
}

// For errors of deviation s, the plain form fires in 5% of visits at theta = 1.96 s.
TEST(ErrorEvents, theta_settles_where_the_rate_is_the_wanted_one) {
  for (const double deviation : {50.0, 5000.0}) {
    Generator plain(EventForm::kPlain, 0.05, 8);
    Random random = test_random(2);
    int events = 0;
    for (int visit = -100'000; visit < 100'000; ++visit) {
      events += plain(std::llround(deviation * random.normal())) != 0 && visit >= 0 ? 1 : 0;
    }
    EXPECT_NEAR(events, 5000, 50);
    EXPECT_NEAR(static_cast<double>(plain.theta) / kThetaOne / deviation, 1.96, 0.15);
  }
}

TEST(ErrorEvents, a_hinge_counts_each_rival_within_the_margin) {
  const RuleRegisters rule{.label = 1, .target = 10, .layers = {}};
  EXPECT_THAT(hinge_deltas(std::to_array<Word>({40, 50, 41, 90}), rule),
              testing::ElementsAre(0, -2, 1, 1));
}

}  // namespace

}  // namespace neuristor
