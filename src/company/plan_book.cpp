#include "company/plan_book.hpp"

#include <fmt/format.h>

#include "company/input/history.hpp"

namespace backbook::company {
namespace {

Segment make_segment(const Plan& plan, const SegmentSettings& own, Configuration& configuration) {
  const Settings& settings = plan.settings;
  const double common_share = settings.crediting.participation;
  Segment segment{.product = own.product,
                  .traits = traits_of(own.product),
                  .lapse = own.lapse.value_or(settings.lapse),
                  .participation = own.participation.value_or(common_share),
                  .past_lapse_rate = own.past_lapse_rate.value_or(settings.policies.past_lapse_rate),
                  .charge = own.charge.value_or(settings.policies.charge),
                  .commission = own.commission.value_or(settings.policies.commission),
                  .mass_lapse = own.mass_lapse_shock.value_or(settings.solvency.rules.shocks.mass_lapse),
                  .payments = own.payments.over(settings.policies.payments)};
  if (!segment.lapse.sets_events) segment.lapse.events = settings.lapse.events;
  for (const double penalty : own.surrender_penalty.value_or(settings.policies.surrender_penalty)) {
    segment.payout.push_back(1 - penalty);
    segment.log_payout.push_back(std::log1p(-penalty));
  }
  for (int ago = forecast_window - 1; ago >= 0; --ago) {
    segment.past_participation.push_back(years_ago(plan.history.participation_rate, ago) *
                                         (common_share > 0 ? segment.participation / common_share : 1));
  }
  for (const lapse::Benchmark::Yield& yield : segment.lapse.benchmark.mix) {
    Segment::Yield& found = segment.benchmark.emplace_back(
        Segment::Yield{yield.weight, yield.maturity, !yield.bond_class.empty()});
    if (!found.of_bonds) continue;
    const std::vector<std::size_t> classes = bond_classes_called(settings.assets, yield.bond_class);
    if (classes.size() == 1) {
      found.spread = settings.assets.bonds[classes[0]].spread;
    } else if (classes.empty()) {
      configuration.problem(
          yield.key, fmt::format("{} is not a class under assets.bonds; {}", in_quotes(yield.bond_class),
                                 suggest(yield.bond_class, names_of(settings.assets.bonds))));
    } else {
      configuration.problem(yield.key, ambiguous_class(settings.assets, yield.bond_class));
    }
  }
  return segment;
}

/// A product that cannot be surrendered has no lapses, and one without a surrender value pays nothing for
/// them.
void fit_to_product(Segment& segment) {
  if (segment.traits.earns != Earns::participation) {
    segment.participation = 0;
    segment.past_participation.assign(forecast_window, 0);
  }
  if (!segment.traits.has_policies) segment.payments = {};
  if (!segment.traits.pays_surrenders) segment.payout = segment.log_payout = {0};
  if (segment.traits.lapses) return;
  segment.lapse.law = lapse::Constant{{0}};
  segment.lapse.events.clear();
  segment.past_lapse_rate = 0;
}

}  // namespace

BookPlanner::BookPlanner(Plan& plan, const OpeningBook& book, Configuration& configuration)
    : plan_(plan), configuration_(configuration) {
  plan.rows_read = book.rows;
  plan.files = book.files;
  plan.defaults_used = book.defaults_used;
  plan.has_segments = book.has_segments;
  plan_segments(book);
  const OpeningState state = plan.settings.opening_state.value_or(OpeningState{});
  for (const auto& [name, lag] : state.benchmark_lags) {
    if (const std::optional<std::size_t> place = find_segment(name)) {
      plan.segments[*place].benchmark_lag = lag;
    } else {
      configuration.problem("opening_state.benchmark_lags." + name,
                            "is no segment; " + suggest(name, names_of(plan.segments)));
    }
  }
  read_life_tables(book);
}

std::optional<std::size_t> BookPlanner::find_segment(std::string_view name) const {
  for (std::size_t s = 0; s < plan_.segments.size(); ++s) {
    if (name_key(plan_.segments[s].name) == name_key(name)) return s;
  }
  return std::nullopt;
}

void BookPlanner::plan_segments(const OpeningBook& book) {
  const PolicySettings& policies = plan_.settings.policies;
  const auto add = [&](const std::string& name) {
    const SegmentSettings* own = policies.find_segment(name);
    Segment& segment = plan_.segments.emplace_back(
        make_segment(plan_, own != nullptr ? *own : SegmentSettings{}, configuration_));
    segment.name = name;
    fit_to_product(segment);
    const lapse::DrawsNeeded needs = segment.lapse.needs();
    plan_.draws = {plan_.draws.normal || needs.normal,
                   std::max(plan_.draws.exponentials, needs.exponentials)};
    plan_.has_only_savings =
        plan_.has_only_savings &&
        std::visit([](const auto& product) { return product.is_plain_savings(); }, segment.product);
    plan_.has_commissions = plan_.has_commissions || segment.commission > 0;
    plan_.has_shares_of_costs = plan_.has_shares_of_costs || segment.payments.has_expenses() ||
                                segment.payments.renewal_commission > 0;
  };
  for (const std::string& name : book.segments) add(name);

  for (std::size_t s = 0; s < book.segments.size(); ++s) {
    const AnnuityOption* option = plan_.segments[s].annuity_option();
    if (option == nullptr) continue;
    const SegmentSettings* into = policies.find_segment(option->into);
    if (into == nullptr || !std::holds_alternative<Annuity>(into->product)) {
      configuration_.problem(
          "policies.segments." + policies.find_segment(book.segments[s])->name + ".annuity_option.into",
          fmt::format("{} is not a segment with product: annuity; name one, which need have no policies yet",
                      in_quotes(option->into)));
    } else if (!find_segment(into->name)) {
      add(into->name);
    }
  }
  check_segments_are_met(book);
}

void BookPlanner::check_segments_are_met(const OpeningBook& book) {
  const PolicySettings& policies = plan_.settings.policies;
  const auto remedy = [&](const std::string& name, const std::vector<std::string>& known) {
    if (!book.lacks_segments.empty()) return book.lacks_segments;
    return plan_.has_segments ? suggest(name, known) : "give policies.file, with a column 'segment'";
  };
  const std::optional<std::size_t> of_sales =
      policies.new_segment ? find_segment(*policies.new_segment) : std::nullopt;
  if (of_sales && policies.find_segment(*policies.new_segment) == nullptr &&
      std::none_of(book.points.begin(), book.points.end(),
                   [&](const ModelPoint& p) { return p.segment == *of_sales && p.entry_year == 0; })) {
    std::vector<std::string> others = book.segments;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(*of_sales));
    configuration_.problem("policies.new_segment", "is neither in the file nor under policies.segments; " +
                                                       remedy(*policies.new_segment, others));
  }
  for (const SegmentSettings& configured : policies.segments) {
    if (plan_.has_segments && (find_segment(configured.name) || configured.is_on_common_terms())) continue;
    configuration_.problem("policies.segments." + configured.name,
                           "no policy is in this segment; " + remedy(configured.name, book.segments));
  }
}

void BookPlanner::read_life_tables(const OpeningBook& book) {
  const Settings& settings = plan_.settings;
  for (const Segment& segment : plan_.segments) {
    const SegmentSettings* own = settings.policies.find_segment(segment.name);
    const bool has_own = own != nullptr && own->mortality;
    std::optional<MortalitySettings> rates = has_own ? own->mortality : settings.mortality;
    const std::string& key =
        table_keys_.emplace_back(!rates || !segment.traits.has_policies ? ""
                                 : has_own ? "policies.segments." + own->name + ".mortality"
                                           : "mortality");
    if (key.empty() || tables_.contains(key)) continue;
    rates->valuation_date = settings.assets.valuation_date;
    rates->is_of_study = settings.study != nullptr;
    const Mortality& table = tables_.try_emplace(key, *rates).first->second;
    plan_.is_unisex = plan_.is_unisex && table.is_unisex();
    if (table.has_unread_improvement() && !configuration_.has(key + ".improvement"))
      configuration_.problem(key + ".improvement",
                             "is missing, and the life table has a column of improvement; set this to that "
                             "column's name to apply it, or to 0%");
  }
  plan_.has_mortality = settings.has_mortality();
  if (!plan_.is_unisex) book.unread_sexes.throw_if_any();
}

void BookPlanner::give_life(std::size_t point, std::string_view noun) {
  ModelPoint& p = plan_.points[point];
  const std::string& key = table_keys_[p.segment];
  if (key.empty()) return;
  const Mortality& table = tables_.at(key);
  if (p.is_for_life) p.remaining = end_of_life - p.insured_age;
  int last_age =
      std::max(static_cast<int>(std::ceil(p.exact_age() + p.term() - half_month)) - 1, p.insured_age);
  if (p.annuity > 0 || p.is_for_life) {
    last_age = std::min({last_age, end_of_life - 1, table.closing_age(p.insured()).value_or(last_age)});
    const int years = std::max(last_age + 1 - p.insured_age, p.guaranteed_years);
    if (years < p.remaining) p.set_term(years);
  }
  const AssumptionChanges& changes = plan_.settings.assumptions;
  const bool is_annuitant = std::holds_alternative<Annuity>(plan_.segments[p.segment].product);
  p.life = plan_.decrements.life_of(p, table,
                                    1 + (is_annuitant ? changes.annuitant_mortality : changes.mortality));
  if (last_age <= oldest_age && table.covers(p.insured(), last_age)) {
    if (!p.purchase || plan_.decrements.prudent(p).in(0).rate < 1) return;
    configuration_.problem(
        key, fmt::format("lets nobody survive age {}, at which '{}' would start; extend it", p.insured_age,
                         plan_.point_name(point)));
    return;
  }
  // Sales that the keys describe differ only in their year.
  if (p.file < 0 && p.entry_year > 1 && !p.purchase && !configuration_.problems.empty()) return;
  configuration_.problem(
      key,
      fmt::format("covers {}, but the {} '{}'{} needs ages {} to {}; {}", table.coverage(p.insured()), noun,
                  plan_.point_name(point),
                  p.file < 0
                      ? ""
                      : " (" + backbook::Position{plan_.files[p.file].file.string(), p.label}.text() + ")",
                  p.insured_age, last_age, table.how_to_cover(p.insured(), last_age)));
}

void BookPlanner::add_annuity_bought_by(std::size_t point) {
  const ModelPoint origin = plan_.points[point];
  const Segment& segment = plan_.segments[origin.segment];
  const std::size_t into = *find_segment(segment.annuity_option()->into);
  const ModelPoint annuity{
      .label = origin.label,
      .file = origin.file,
      .segment = into,
      .entry_year = origin.last_year(),
      .age = origin.last_part > 0.5 ? 0 : 1,
      .insured_age = origin.insured_age + origin.remaining,
      .months_of_age = origin.months_of_age,
      .born = origin.born,
      .frequency = plan_.timing() == Timing::year_end
                       ? 1
                       : plan_.segments[into].payments.annuity_frequency.value_or(1),
      .anniversary = origin.last_part,
      .is_for_life = true,
      .takes_new_guarantee = origin.takes_new_guarantee,
      .sex = origin.sex,
      .policies =
          origin.policies * plan_.decrements.survival(origin, origin.remaining - 1) *
          (1 - plan_.decrements.best_estimate(origin).in(origin.remaining - 1, origin.last_part).rate),
      .guarantee = origin.guarantee,
      .expense = origin.expense,
      .purchase = ModelPoint::Purchase{point, price_of_annuity(origin, basis_of(plan_, origin))}};
  const std::string key =
      "policies.segments." + plan_.settings.policies.find_segment(segment.name)->name + ".annuity_option";
  if (table_keys_[annuity.segment].empty())
    throw configuration_.error(key, "buys annuities for life, but nobody dies; add the key `mortality`");
  if (annuity.insured_age >= end_of_life) {
    return configuration_.problem(
        key,
        fmt::format(
            "'{}' matures at age {}, and no annuity is paid past {}; move it to a segment without the option",
            plan_.point_name(point), annuity.insured_age, end_of_life));
  }
  plan_.points[point].annuity_bought = plan_.points.size();
  plan_.points.push_back(annuity);
}

void BookPlanner::set_points(std::vector<ModelPoint> points, std::string_view noun) {
  plan_.points = std::move(points);
  std::erase_if(plan_.points, [](const ModelPoint& p) { return p.purchase.has_value(); });
  plan_.opening_points = std::count_if(plan_.points.begin(), plan_.points.end(),
                                       [](const ModelPoint& p) { return p.entry_year == 0; });
  for (std::size_t id = 0; id < plan_.points.size(); ++id) {
    plan_.points[id].annuity_bought.reset();
    give_life(id, noun);
    const ModelPoint& point = plan_.points[id];
    if (plan_.segments[point.segment].annuity_option() != nullptr && !point.is_for_life)
      add_annuity_bought_by(id);
  }
  configuration_.problems.throw_if_any();
  plan_.has_expenses = plan_.settings.expenses.has_running_costs() || plan_.has_product<CashFlows>() ||
                       plan_.has_shares_of_costs ||
                       std::any_of(plan_.points.begin(), plan_.points.end(),
                                   [](const ModelPoint& p) { return p.expense > 0; });
}

}  // namespace backbook::company
