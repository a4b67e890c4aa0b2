#include "studies/unit_linked/trace.hpp"

#include "studies/unit_linked/figures.hpp"

namespace backbook::unit_linked {
namespace {

struct AccountColumn {
  const char* name;
  double MonthAccounts::*amount;
};

constexpr auto account_columns = std::to_array<AccountColumn>({
    {"short_rate", &MonthAccounts::short_rate},
    {"unit_price", &MonthAccounts::unit_price},
    {"discount_factor", &MonthAccounts::discount_factor},
    {"lapse_factor", &MonthAccounts::lapse_factor},
    {"opening_policies", &MonthAccounts::opening_policies},
    {"ended", &MonthAccounts::ended},
    {"deaths", &MonthAccounts::deaths},
    {"lapses", &MonthAccounts::lapses},
    {"maturities", &MonthAccounts::maturities},
    {"closing_policies", &MonthAccounts::closing_policies},
    {"opening_fund", &MonthAccounts::opening_fund},
    {"premiums", &MonthAccounts::premiums},
    {"acquisition_charges", &MonthAccounts::acquisition_charges},
    {"risk_premiums", &MonthAccounts::risk_premiums},
    {"charges", &MonthAccounts::charges},
    {"forfeited", &MonthAccounts::forfeited},
    {"fund_return", &MonthAccounts::fund_return},
    {"released_on_death", &MonthAccounts::released_on_death},
    {"released_on_surrender", &MonthAccounts::released_on_surrender},
    {"bonus", &MonthAccounts::bonus},
    {"bonus_paid_out", &MonthAccounts::bonus_paid_out},
    {"maturity_benefits", &MonthAccounts::maturity_benefits},
    {"closing_fund", &MonthAccounts::closing_fund},
    {"death_benefits", &MonthAccounts::death_benefits},
    {"penalties", &MonthAccounts::penalties},
    {"kickbacks", &MonthAccounts::kickbacks},
    {"expenses", &MonthAccounts::expenses},
    {"interest", &MonthAccounts::interest},
    {"risk_result", &MonthAccounts::risk_result},
    {"expense_result", &MonthAccounts::expense_result},
    {"profit", &MonthAccounts::profit},
    {"discounted_profit", &MonthAccounts::discounted_profit},
});

Sheet month_sheet(Projector& projector, std::size_t path) {
  Sheet sheet{"trace_months.csv", {"month"}};
  for (const AccountColumn& column : account_columns) sheet.columns.emplace_back(column.name);
  for (const MonthAccounts& month : projector.accounts(path)) {
    std::vector<Cell> row{static_cast<double>(sheet.rows.size() + 1)};
    for (const AccountColumn& column : account_columns) row.emplace_back(month.*column.amount);
    sheet.rows.push_back(std::move(row));
  }
  return sheet;
}

Sheet stress_sheet(const Plan& plan, const Projector& projector, std::size_t path) {
  const std::vector<Stress>& stresses = plan.settings.formula.stresses;
  Sheet sheet{"trace_stresses.csv", {"stress", "discounted_profits", "discounted_profits_gross"}};
  for (std::size_t run = 0; run <= stresses.size(); ++run) {
    sheet.rows.push_back({std::string(run == 0 ? "none" : name_of(stresses[run - 1])),
                          projector.value_on_path({Design(plan).runs_per_basis + run}, path),
                          projector.value_on_path({run}, path)});
  }
  return sheet;
}

Sheet model_point_sheet(const Job& job, Projector& projector, std::size_t path) {
  Sheet sheet{"trace_model_points.csv",
              {"model_point", "count", "death_guarantee", "acquisition_charge", "discounted_profits"}};
  for (const Source source : all_sources) sheet.columns.emplace_back(name_of(source));
  for (std::size_t index = 0; index < job.plan->cohorts.size(); ++index) {
    const Cohort& cohort = job.plan->cohorts[index];
    projector.clear();
    projector.add(index);
    std::vector<Cell> row{static_cast<double>(index + 1), cohort.count, cohort.guarantee,
                          cohort.acquisition_in(cohort.months_in_force),
                          projector.value_on_path({*job.recorded_run}, path)};
    for (const Source source : all_sources)
      row.emplace_back(projector.value_on_path({*job.recorded_run, source}, path));
    sheet.rows.push_back(std::move(row));
  }
  return sheet;
}

}  // namespace

std::vector<Sheet> trace_path(const Plan& plan, const Sampling& sampling, std::uint64_t path) {
  const Job job = standard_job(plan, sampling, {});
  const std::unique_ptr<Projector> projector = make_projector(job);
  const std::size_t in_block = path % block_size;
  projector->project(path - in_block, in_block + 1);
  Sheet stresses = stress_sheet(plan, *projector, in_block);
  return {month_sheet(*projector, in_block), model_point_sheet(job, *projector, in_block),
          std::move(stresses)};
}

}  // namespace backbook::unit_linked
