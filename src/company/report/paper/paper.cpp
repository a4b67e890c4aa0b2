// A company's paper: the order of its parts.
#include "report/paper.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "company/report/cohort_map.hpp"
#include "company/report/nested_check.hpp"
#include "company/report/paper/parts.hpp"
#include "company/report/particulars.hpp"
#include "company/report/stress_words.hpp"
#include "company/report/subjects.hpp"
#include "report/run_charts.hpp"

namespace backbook::report {
namespace {

void add_heading(const Folder& folder, Page& page) {
  const std::string name = folder.setting("company.name"), currency = folder.setting("company.currency");
  page.title = (name.empty() ? folder.entry("scenario") : name) + ": solvency and capital";
  page.description = folder.setting("description");
  page.facts = "backbook";
  if (units_of(folder).year_zero) page.facts += " · " + as_heading(at_year_end(folder, 0));
  if (!currency.empty()) page.facts += " · " + currency;
}

/// Cases may differ in their method.
void warn_of_shortcut(const Sources& sources, Page& page) {
  for (const NamedCases& sweep : sources.stresses) {
    std::vector<std::string> names;
    for (const Run& run : sweep.cases) {
      if (!is_market_consistent(run)) names.push_back(fmt::format("“{}”", run.label));
    }
    if (!names.empty() && names.size() < sweep.cases.size())
      page.warnings.push_back(fmt::format("For {}: {}", listed(names), shortcut_caveat));
  }
}

Part reverse_stress_part(const Folders& searches) {
  Part part{.title = "Reverse stress tests"};
  for (const Folder* folder : searches) part.paragraphs.push_back(tell(*folder, read_solution(*folder)));
  return part;
}

Part detail_part(std::string title, const Run& run, std::initializer_list<std::string_view> metrics) {
  Part part{.title = std::move(title)};
  for (const Chapter& chapter : subject_of(*run.folder).chapters) {
    for (const Topic& topic : chapter.topics) {
      if (std::find(metrics.begin(), metrics.end(), topic.metric) != metrics.end())
        part.add(fan_chart(topic, {&run, 1}));
    }
  }
  return part;
}

void add_details(const Sources& sources, Page& page, Table& errors) {
  if (const Run* run = sources.stochastic ? &*sources.stochastic : sources.plan()) {
    Part part = detail_part("Markets, policyholders and cash", *run,
                            {"rate_10y", "crediting_rate", "lapse_rate", "return_on_assets", "free_cash_flow",
                             "liquidity_need", "fire_sale_cost"});
    add_cohort_maps({run, 1}, part);
    page.add(std::move(part));
  }
  if (sources.stochastic) {
    Part checks{.title = "Check of the nested valuation"};
    add_nested_check({&*sources.stochastic, 1}, checks);
    page.add(std::move(checks));
    add_sampling_errors(projection_subject(), {&*sources.stochastic, 1}, errors);
  }
  if (!sources.valuation) return;
  const Runs valued{&*sources.valuation, 1};
  Part part = detail_part("Valuation", valued[0], {"net_payments", "shareholder_flow"});
  part.paragraphs.push_back(valuation_subject().finding(valued[0]));
  add_valuation_checks(valued, part);
  page.add(std::move(part));
  add_sampling_errors(valuation_subject(), valued, errors);
  page.annexes = template_tables(*valued[0].folder);
}

std::optional<PaperSources> write_paper(const Folders& folders, Page& page, Table& errors) {
  const std::optional<Sources> found = sources_of(folders);
  if (!found) return std::nullopt;
  const Sources& sources = *found;
  const Run* opening = sources.opening();
  const Run& first = opening != nullptr
                         ? *opening
                         : (sources.stresses.empty() ? sources.sensitivities : sources.stresses)[0].cases[0];
  const Scale scale(first);
  add_heading(*first.folder, page);
  Folders in_paper = folders;
  std::erase_if(in_paper, [&](const Folder* folder) { return !sources.draw_on(folder); });
  page.warnings = mismatches(*first.folder, in_paper);
  warn_of_shortcut(sources, page);
  if (opening != nullptr) {
    if (std::string warning = warning_on_gap(*opening); !warning.empty())
      page.warnings.push_back(std::move(warning));
    page.add(summary_part(sources));
  }
  page.add(solvency_part(sources, scale));
  for (const NamedCases& sweep : sources.sensitivities)
    page.add(is_bridge_to_review(sweep) ? review_part(sweep, scale) : sensitivities_part(sweep, scale));
  for (const NamedCases& sweep : sources.stresses) page.add(stresses_part(sweep, scale));
  page.add(reverse_stress_part(sources.searches));
  for (const Folder* folder : sources.comparisons) page.add(what_if_part(*folder, scale));
  if (opening != nullptr) {
    const Run* plan = sources.plan();
    const Figures figures(
        plan != nullptr && is_market_consistent(*plan) == is_market_consistent(*opening) ? *plan : *opening);
    for (const auto part : {capital_part, own_funds_part, accounts_part}) page.add(part(figures, scale));
  }
  add_details(sources, page, errors);
  return PaperSources{first.folder, sources.rest};
}

const PaperRegistration company_paper("participating", write_paper);

}  // namespace
}  // namespace backbook::report
