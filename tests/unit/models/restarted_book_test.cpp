// Schedules that are kept against the same ones projected anew, which are the expected values.
#include "company/policies/restarted_book.hpp"

#include <gtest/gtest.h>

#include "company/plan.hpp"
#include "engine/scenario.hpp"

namespace backbook::company {
namespace {

Plan plan_of(const std::string& scenario) {
  std::optional<Settings> settings;
  RunSettings run;
  Configuration configuration = read_keys(read_layers(scenario, {}).merged, [&](Section& root) {
    root.optional_text({"description", ""});
    root.optional_text({"model", ""});
    settings = read_settings(root, run);
  });
  return plan_opening(*settings, configuration);
}

std::vector<double> figures_of(const Schedule<double>& schedule) {
  std::vector<double> figures{static_cast<double>(schedule.first_year)};
  const YearTerms<double> terms{Timing::through_year, 0.03};
  const YearOfGrowth<double> growth({1.1, 2.3}, 0.02, true, terms.timing);
  for (const ScheduleYear<double>& year : schedule.years)
    figures.insert(figures.end(), {year.policies, year.reserves.at(growth.closing),
                                   year.cash_flow(terms, {terms, 1, 0.05, 1, 0}, growth).net()});
  return figures;
}

class KeptBytes : public testing::TestWithParam<double> {};

TEST_P(KeptBytes, ChangeNoScheduleWhateverWasKeptBefore) {
  const Plan plan = plan_of("example-orsa");
  KeptSchedules kept(GetParam());
  const std::vector<std::pair<LifeStress, std::string>> shocks{{{}, ""},
                                                               {{}, "lapse_up"},
                                                               {{}, "disability"},
                                                               {{.mortality_factor = 1.15}, "mortality"},
                                                               {{.expense_factor = 1.1}, "expense"}};
  std::size_t compared = 0;
  for (const int year : {1, 3, 1}) {
    for (const auto& [stress, risk] : shocks) {
      RestartedBook book(plan, &kept, year, stress, risk), anew(plan, nullptr, year, stress, risk);
      for (const Group& group : plan.groups) {
        if (group.entry_year > year || group.schedule.last_year() <= year) continue;
        if (!group.differs_by_path) {
          ASSERT_EQ(figures_of(*book.of_group(group)), figures_of(*anew.of_group(group))) << risk;
        }
        for (const std::size_t id : group.points) {
          if (plan.points[id].last_year() <= year) continue;
          ASSERT_EQ(figures_of(book.of_point(id)), figures_of(anew.of_point(id))) << risk;
          ASSERT_EQ(book.cover().amount, anew.cover().amount);
          ASSERT_EQ(figures_of(book.of_point(id, 0.04)), figures_of(anew.of_point(id, 0.04))) << risk;
          ++compared;
        }
      }
    }
  }
  EXPECT_GT(compared, 1000U);
}

INSTANTIATE_TEST_SUITE_P(NoneSomeAndAll, KeptBytes, testing::Values(0.0, 8e6, 1e9));

TEST(KeptSchedules, AreSharedWithinTheirLimitAlone) {
  const Plan plan = plan_of("example-company");
  const Group& group = plan.groups.front();
  const auto are_shared = [&](double most_bytes) {
    KeptSchedules kept(most_bytes);
    return RestartedBook(plan, &kept, 1).of_group(group) ==
           RestartedBook(plan, &kept, 1, {}, "lapse_up").of_group(group);
  };
  EXPECT_TRUE(are_shared(1e9));
  EXPECT_FALSE(are_shared(1e3));
}

}  // namespace
}  // namespace backbook::company
