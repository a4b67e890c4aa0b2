// The keys under `policies` and `crediting`.
#include <fmt/format.h>

#include "company/input/settings.hpp"

namespace backbook::company {
namespace {

constexpr Range penalty_range = Range::share().without_high();

void read_book_source(Section& keys, PolicySettings& policies) {
  policies.file = keys.optional_table({"file", "Model points, which replace the built back book."});
  keys.optional_section(
      {"grouping", "Merge the file's model points within bands of these widths."}, [&](Section& bands) {
        const Range years = Range::whole_years(1, most_years);
        policies.grouping = Grouping{
            bands.number({"guarantee", "0 merges equal guarantees only.", "0%"}, Range::rate(0, 0.1)),
            bands.integer({"age", "Years since sale.", "1"}, years),
            bands.integer({"remaining_term", "Years to maturity.", "1"}, years),
            bands.integer({"insured_age", "The age of the insured.", "1"}, years)};
        if (keys.peek("file") == nullptr)
          bands.problem("", "there is no policies.file to group; name one, or remove this key");
      });
  keys.branch(
      keys.peek("file") != nullptr,
      [&](Section&) { keys.unused("past_per_year", "policies.file replaces the built book"); },
      [&](Section&) {
        policies.past_per_year =
            keys.number({"past_per_year", "Policies sold in each past year, if there is no file."},
                        Range::number(0, 1e10).without_low());
      });
  policies.past_lapse_rate = keys.number(
      {"past_lapse_rate", "The yearly lapse rate up to year 0, which the opening best estimate assumes."},
      Range::share());
}

template <class... Products>
std::vector<Section::Variant> product_variants(std::variant<Products...>& product) {
  return {{Products::name, Products::help, [&](Section& keys) { product = Products::read(keys); }}...};
}

void read_segments(Section& keys, PolicySettings& policies) {
  keys.each(
      {"segments", "Terms for the values of the file's `segment` column, where they differ from the rest."},
      [&](const std::string& name, Section& terms) {
        SegmentSettings& segment = policies.segments.emplace_back(SegmentSettings{name});
        terms.variant({"product", "The kind of policy.", Savings::name}, product_variants(segment.product));
        terms.optional_section(
            {"lapse", "Its own lapse law and benchmark, and its own events if it sets any."},
            [&](Section& law) { segment.lapse = lapse::read_behaviour(law); });
        segment.surrender_penalty =
            terms.optional_numbers({"surrender_penalty", "Its own penalty."}, penalty_range);
        segment.past_lapse_rate =
            terms.optional_number({"past_lapse_rate", "Its own lapse rate up to year 0."}, Range::share());
        segment.participation =
            terms.optional_number({"participation", "Its own share of income."}, Range::share());
      });
  policies.new_segment = keys.optional_text({"new_segment", "The segment that new policies join."});
}

}  // namespace

PolicySettings read_policies(Section& keys) {
  PolicySettings policies;
  read_book_source(keys, policies);
  policies.term = keys.integer({"term", "The term of new policies, and of the built book."},
                               Range::whole_years(1, most_years));
  policies.premium = keys.number({"premium", "Their yearly premium."}, Range::amount(0, 1e12).without_low());
  policies.new_per_year =
      keys.number({"new_per_year", "Policies sold each year; 0 is a run-off."}, Range::number(0, 1e10));
  policies.surrender_penalty = keys.numbers(
      {"surrender_penalty", "The share of cash value kept on surrender: one number, or a list by age.", "0%"},
      penalty_range);
  policies.terms.charge = keys.number(
      {"charge", "The share of each premium that does not go into the cash value.", "0%"}, penalty_range);
  policies.expense =
      keys.number({"expense", "Per policy and year, at year 0's prices, unless the file gives it.", "0"},
                  Range::amount(0, 1e12));
  policies.expense_inflation =
      keys.number({"expense_inflation", "The yearly growth of expenses.", "0%"}, Range::rate(-0.2, 0.2));
  policies.sum_assured = keys.number(
      {"sum_assured", "The least that a death pays, unless the file gives it.", "0"}, Range::amount(0, 1e12));
  policies.entry_age =
      keys.integer({"entry_age", "The insured's age at sale, unless the file gives insured_age.", "35"},
                   Range::whole_years(0, oldest_age));
  policies.sex = keys.choice<Sex>({"sex", "For a mortality table by sex, unless the file gives it.", "male"},
                                  {"male", "female"});
  read_segments(keys, policies);
  return policies;
}

CreditingSettings read_crediting(Section& keys) {
  CreditingSettings crediting{
      keys.number({"participation", "Policyholders' share of investment income less impairments."},
                  Range::share()),
      keys.flag({"include_write_ups", "Share this year's write-ups too.", "false"}),
      keys.flag({"include_realised_gains", "Share the gains realised last year too.", "false"})};
  keys.section({"guarantee", "The guaranteed rate of new policies."}, [&](Section& rule) {
    crediting.guarantee = {
        rule.number({"share_of_average", "This share of the mean 10-year rate.", "60%"}, Range::rate(0, 2)),
        rule.integer({"window", "The years in that mean.", "10"}, Range::whole_years(1, most_years)),
        rule.number({"step", "It is rounded down to a grid of this step through year 0's guarantee.", "0.5%"},
                    Range::rate(1e-6, 0.05)),
        rule.number({"minimum", "The lowest guarantee.", "0.25%"}, Range::rate(-0.1, 0.2))};
  });
  return crediting;
}

}  // namespace backbook::company
