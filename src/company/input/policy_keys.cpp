// The keys under `policies`, `expenses` and `crediting`.
#include <fmt/format.h>

#include "company/input/settings.hpp"

namespace backbook::company {
namespace {

constexpr Range penalty_range = Range::share().without_high(), commission_range = Range::rate(0, 5);

bool a_segment_has_a_file(const Section& keys) {
  const Node* segments = keys.peek("segments");
  return segments != nullptr &&
         std::any_of(segments->children.begin(), segments->children.end(),
                     [](const Node& segment) { return segment.find_stated("file") != nullptr; });
}

void read_book_source(Section& keys, bool has_files, PolicySettings& policies) {
  policies.file = keys.optional_table({"file", "The model points. Without any, a study generates its own."});
  keys.optional_section(
      {"grouping", "Merge the file's model points within bands of these widths."}, [&](Section& bands) {
        const Range years = Range::whole_years(1, most_years);
        policies.grouping = Grouping{
            bands.number({"guarantee",
                          "The width of a band of guaranteed rates; 0 merges equal guarantees only.", "0%"},
                         Range::rate(0, 0.1)),
            bands.integer({"age", "The width of a band of years since sale.", "1"}, years),
            bands.integer({"remaining_term", "The width of a band of years to maturity.", "1"}, years),
            bands.integer({"insured_age", "The width of a band of the insured's age, in years.", "1"},
                          years)};
        if (!has_files) bands.problem("", "there is no policies.file to group; name one, or remove this key");
      });
  policies.past_lapse_rate =
      keys.optional_number({"past_lapse_rate",
                            "The yearly lapse rate up to year 0. A study states it, and so does a company "
                            "with `book_net_of_penalties`, whose opening deduction assumes it."},
                           Range::share())
          .value_or(0);
}

template <class... Products>
std::vector<Section::Variant> product_variants(std::variant<Products...>& product,
                                               const MarketSettings& market) {
  return {{Products::name, Products::help,
           [&](Section& keys) { product.template emplace<Products>().read(keys, market); }}...};
}

void check_terms_fit(Section& terms, const SegmentSettings& segment) {
  const Traits traits = traits_of(segment.product);
  const auto refuse_unless = [&](bool fits, std::initializer_list<std::string_view> names,
                                 std::string_view because) {
    for (const std::string_view name : names) {
      if (!fits && terms.peek(name) != nullptr)
        terms.problem(name, fmt::format("does not apply, as the product {} {}; leave it out",
                                        name_of_product(segment.product), because));
    }
  };
  refuse_unless(traits.has_policies,
                {"mortality", "commission", "renewal_commission", "premium_expense", "reserve_expense"},
                "has no policies");
  if (!traits.has_policies && !segment.file)
    terms.problem("file", "is missing; name the table of this segment's cash flows");
  const auto ignore_unless = [&](bool fits, std::initializer_list<std::string_view> names,
                                 std::string_view because) {
    for (const std::string_view name : names) {
      if (!fits)
        terms.unused(name, fmt::format("the product {} {}", name_of_product(segment.product), because));
    }
  };
  ignore_unless(traits.lapses, {"lapse", "past_lapse_rate", "mass_lapse_shock"}, "cannot be surrendered");
  ignore_unless(traits.lapses, {"premium_frequency", "premium_received", "boundary"},
                "has no regular premiums");
  ignore_unless(std::holds_alternative<Annuity>(segment.product), {"annuity_frequency"}, "pays no annuity");
  ignore_unless(traits.pays_surrenders, {"surrender_penalty"}, "has no surrender value");
  ignore_unless(traits.earns == Earns::participation, {"participation"},
                "takes no part in the insurer's income");
}

void read_sales(Section& keys, bool has_files, PolicySettings& policies) {
  policies.new_business = keys.optional_table(
      {"new_business",
       "Model points with a `year` of sale, in place of `term`, `premium` and `new_per_year`."});
  const bool has_table = keys.peek("new_business") != nullptr;
  keys.branch(
      has_table, [&](Section&) { keys.unused("new_per_year", "policies.new_business lists the sales"); },
      [&](Section&) {
        policies.new_per_year =
            keys.number({"new_per_year", "Policies sold each year; 0 is a run-off.", has_files ? "0" : ""},
                        Range::number(0, 1e10));
      });
  const Key term{"term", "The term of new policies, and of the built book."},
      premium{"premium", "The yearly premium of a policy that the keys describe."};
  const Range premiums = Range::amount(0, 1e12).without_low();
  if (has_files && policies.new_per_year == 0) {
    keys.optional_number(term, PolicyRow::terms);
    keys.optional_number(premium, premiums);
  } else {
    policies.term = keys.integer(term, PolicyRow::terms);
    policies.premium = keys.number(premium, premiums);
  }
  policies.commission = keys.number(
      {"commission", "The share of a sale's yearly or single premium that is paid at once.", "0%"},
      commission_range);
}

void read_segments(Section& keys, const MarketSettings& market, PolicySettings& policies) {
  keys.each(
      {"segments",
       "The values of the file's `segment` column, each with the terms in which it differs from the rest. "
       "Once one is listed, all must be."},
      [&](const std::string& name, Section& terms) {
        SegmentSettings& segment = policies.segments.emplace_back(SegmentSettings{name});
        terms.variant({"product", "The kind of policy.", Savings::name},
                      product_variants(segment.product, market));
        segment.file = terms.optional_table(
            {"file", "The segment's own model points, beside those of policies.file; or its cash flows."});
        terms.branch(
            terms.peek("lapse") != nullptr,
            [&](Section&) {
              segment.lapse = lapse::read_behaviour(
                  terms, "The segment's own lapse law and benchmark, and its own events if it sets any.");
            },
            [&](Section&) { terms.ignore("lapse"); });
        segment.surrender_penalty = terms.optional_numbers(
            {"surrender_penalty", "The segment's own surrender penalty."}, penalty_range);
        segment.past_lapse_rate = terms.optional_number(
            {"past_lapse_rate", "The segment's own lapse rate up to year 0."}, Range::share());
        segment.participation = terms.optional_number(
            {"participation", "The segment's own share of investment income."}, Range::share());
        segment.mass_lapse_shock = terms.optional_number(
            {"mass_lapse_shock",
             "The share of the segment that leaves in the mass lapse shock: 70% for group pension funds."},
            Range::share().without_low());
        segment.charge =
            terms.optional_number({"charge", "The segment's own charge on premiums."}, penalty_range);
        segment.commission =
            terms.optional_number({"commission", "The segment's own commission."}, commission_range);
        segment.payments = PaymentTerms::read(terms);
        terms.optional_section({"mortality", "The segment's own death rates."},
                               [&](Section& rates) { segment.mortality = read_improving_mortality(rates); });
        if (terms.sound()) check_terms_fit(terms, segment);
      });
  policies.new_segment = keys.optional_text({"new_segment", "The segment that new policies join."});
}

}  // namespace

const SegmentSettings* PolicySettings::find_segment(std::string_view name) const {
  const std::string wanted = name_key(name);
  const auto found = std::find_if(segments.begin(), segments.end(),
                                  [&](const SegmentSettings& own) { return name_key(own.name) == wanted; });
  return found != segments.end() ? &*found : nullptr;
}

PolicySettings read_policies(Section& keys, const MarketSettings& market) {
  PolicySettings policies;
  const bool has_files = keys.peek("file") != nullptr || a_segment_has_a_file(keys);
  read_book_source(keys, has_files, policies);
  read_sales(keys, has_files, policies);
  policies.timing = keys.choice<Timing>(
      {"timing", "Payments fall on their own dates, or at year-ends as in the studies.", "through_year"},
      {"through_year", "year_end"});
  policies.payments = PaymentTerms::read(keys);
  policies.surrender_penalty = keys.numbers(
      {"surrender_penalty",
       "The share of cash value kept on surrender: one number, or a list by years in force.", "0%"},
      penalty_range);
  policies.random_surrenders = keys.flag({"random_surrenders",
                                          "Draw the number of each model point's policies that surrender in "
                                          "a year from the binomial law, in place of its mean.",
                                          "false"});
  policies.charge = keys.number(
      {"charge", "The share of each premium that does not go into the cash value.", "0%"}, penalty_range);
  policies.expense = keys.optional_number({"expense",
                                           "The expense per policy and year, at year 0's prices, unless the "
                                           "file gives it. A company states this or its overheads."},
                                          Range::amount(0, 1e12))
                         .value_or(0);
  policies.expense_inflation =
      keys.optional_number(
              {"expense_inflation", "The yearly growth of expenses. A company with any states it."},
              Range::rate(-0.2, 0.2))
          .value_or(0);
  policies.sum_assured = keys.number(
      {"sum_assured", "The least that a death pays, unless the file gives it.", "0"}, Range::amount(0, 1e12));
  policies.entry_age = static_cast<int>(
      keys.optional_number({"entry_age", "The insured's age at sale, where the file gives no age."},
                           Range::whole_years(0, oldest_age))
          .value_or(0));
  policies.sex =
      keys.optional_choice<Sex>(
              {"sex", "The insured's sex, where the file gives none and the life table goes by sex."},
              {"male", "female"})
          .value_or(Sex::male);
  read_segments(keys, market, policies);
  return policies;
}

ExpenseSettings read_expenses(Section& keys) {
  ExpenseSettings expenses{
      keys.number({"overheads",
                   "The company's yearly overheads at year 0's prices. In a valuation "
                   "they run off with the number of policies.",
                   "0"},
                  Range::amount(0, 1e15)),
      keys.number({"investment",
                   "Investment expenses, as a yearly share of the investments' market "
                   "value. They lower the shared income.",
                   "0%"},
                  Range::rate(0, 0.05)),
      keys.number(
          {"fixed_share",
           "The share of the overheads that stays when a life shock changes the number of policies.", "100%"},
          Range::share())};
  keys.optional_section(
      {"inflation_shift", "A surprise in expense inflation, which valuations take up once it has happened."},
      [&](Section& shift) {
        expenses.inflation_shift = shift.number(
            {"size", "The surprise in the yearly rate, which is added to policies.expense_inflation."},
            Range::rate(-0.2, 0.2));
        expenses.shift_from_year = shift.integer(
            {"from_year", "The first year with the changed expense inflation.", "1"}, PolicyRow::terms);
      });
  return expenses;
}

CreditingSettings read_crediting(Section& keys) {
  CreditingSettings crediting{
      keys.number({"participation", "Policyholders' share of investment income less impairments."},
                  Range::share()),
      keys.flag({"include_write_ups", "Add the year's write-ups to the income that policyholders share in.",
                 "true"}),
      keys.flag({"include_realised_gains",
                 "Add the gains realised last year to the income that policyholders share in.", "true"}),
      keys.choice(
          {"yield_on",
           "The side of last year-end's book balance sheet by which the shared income is divided.", "assets"},
          {"liabilities", "assets"}) == 1};
  keys.section({"guarantee", "The guaranteed rate of new policies."}, [&](Section& rule) {
    crediting.guarantee = {
        rule.number(
            {"share_of_average", "A new policy's guarantee, as a share of the mean 10-year rate.", "60%"},
            Range::rate(0, 2)),
        rule.integer(
            {"window", "The number of years in the mean 10-year rate that sets a new guarantee.", "10"},
            Range::whole_years(1, most_years)),
        rule.number(
            {"step", "A new guarantee is rounded down to a grid of this step through year 0's guarantee.",
             "0.5%"},
            Range::rate(1e-6, 0.05)),
        rule.number({"minimum", "The lowest guarantee.", "0.25%"}, Range::rate(-0.1, 0.2))};
  });
  return crediting;
}

}  // namespace backbook::company
