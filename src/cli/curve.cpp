// `curve`: read, extrapolate and shock a curve.
#include <fmt/format.h>

#include "cli/scenario_options.hpp"
#include "market/curve/swap_fit.hpp"
#include "output/result_folder.hpp"
#include "solvency/interest_stress.hpp"

namespace backbook {
namespace {

/// The command's options as the keys that a scenario would give, so that they are read by the same code.
Node curve_keys(const Arguments& arguments) {
  const auto option = [](const std::string& text, const std::string& name) {
    return Node{.kind = Node::Kind::scalar, .text = text, .position = {name}, .from_option = true};
  };
  Layers layers{.merged = Node::mapping()};
  Node& table = layers.merged.set("market", Node::mapping()).set("opening_curve", Node::mapping());
  table.set("file", option(*arguments.one("FILE"), "FILE"));
  for (const std::string key : {"sheet", "country"}) {
    if (const std::optional<std::string> value = arguments.one("--" + key))
      table.set(key, option(*value, "--" + key));
  }
  for (const Override& change : overrides_from(arguments)) layers.apply(change);
  return layers.merged;
}

CurveSource curve_source(const Node& keys) {
  std::optional<CurveSource> source;
  read_keys(keys, [&](Section& all) {
    all.section({"market", ""}, [&](Section& market) { source = read_opening_curve_key(market); });
    all.ignore("valuation");
    all.ignore("solvency");
  }).problems.throw_if_any();
  if (!source)
    throw InputError({"--set"}, "market.opening_curve", "cannot be removed; it is the FILE to read");
  return *source;
}

/// EIOPA's sheet supplies the parameters that the user leaves out. Its alpha is not taken: we find our own.
void add_published_parameters(Node& keys, const OpeningCurve& curve) {
  Node* rule = keys.find_dotted("valuation.extrapolation");
  const Node* model = rule != nullptr ? rule->find("model") : nullptr;
  const std::string name = model != nullptr ? model->text : "";
  const auto add = [&](std::string_view key, std::optional<double> value) {
    if (value && rule->find(key) == nullptr) rule->set(key, Node::scalar(fmt::format("{:.12g}", *value)));
  };
  if (name == "smith_wilson" || name == "smoothing_point") add("ultimate_rate", curve.ultimate_rate);
  if (name == "smith_wilson") {
    add("last_liquid_point", curve.last_liquid_point);
    add("convergence_point", curve.convergence_point);
  }
}

struct ShockedCurve {
  Extrapolation extrapolation;
  solvency::Rules rules;
  std::optional<double> adjustment;
  YieldCurve<double> base{most_years};
  solvency::ShockedCurves<double> curves{most_years};
  std::vector<std::string> notes;
};

ShockedCurve extrapolate_and_shock(const Node& keys, OpeningCurve opening) {
  ShockedCurve shocked;
  const Configuration configuration = read_keys(keys, [&](Section& all) {
    all.ignore("market");
    all.section({"valuation", ""}, [&](Section& valuation) {
      shocked.extrapolation = read_extrapolation(valuation);
      shocked.adjustment = valuation.optional_number({"volatility_adjustment", ""}, adjustment_range);
    });
    all.section({"solvency", ""}, [&](Section& section) { shocked.rules = solvency::read_rules(section); });
  });
  configuration.problems.throw_if_any();
  fit_to_swaps(opening, shocked.extrapolation);
  SpotRates<double> market = opening.spot;
  market.insert(market.begin(), 0);
  if (const auto wrong = shocked.extrapolation.prepare(market, most_years, opening)) {
    throw configuration.error("valuation.extrapolation", *wrong);
  }
  if (shocked.adjustment && opening.volatility_adjustment.value_or(0) != 0)
    throw configuration.error("valuation.volatility_adjustment", solvency::adjusted_twice);
  solvency::ValuationCurves<double> curves(shocked.rules, shocked.extrapolation, market, most_years);
  if (shocked.adjustment)
    curves = curves.adjusted(shocked.rules, shocked.extrapolation, market, *shocked.adjustment);
  shocked.base = curves.base;
  shocked.curves = curves.shocked;
  shocked.notes = shocked.extrapolation.notes_on(market, most_years, opening);
  for (std::string& note : solvency::notes_on_shocks(shocked.rules, shocked.extrapolation, most_years))
    shocked.notes.push_back(std::move(note));
  return shocked;
}

std::string extrapolation_in_words(const Extrapolation& rule) {
  using Rule = Extrapolation::Rule;
  if (rule.rule == Rule::none)
    return "No extrapolation: past the file's last maturity, its last forward rate holds";
  const std::string course =
      fmt::format("from {} years to {}", rule.last_liquid_point, percent(rule.ultimate_rate, 2));
  if (rule.rule == Rule::linear) return fmt::format("Linear {} at {} years", course, rule.ultimate_maturity);
  const std::string alpha = rule.alpha ? fmt::format(", alpha {:.6f}", *rule.alpha) : "";
  if (rule.rule == Rule::smoothing_point) return fmt::format("Smoothing point {}{}", course, alpha);
  return fmt::format("Smith-Wilson {} at {} years{}", course, rule.ultimate_maturity, alpha);
}

Display curve_display(const CurveSource& source, const OpeningCurve& opening, const ShockedCurve& shocked) {
  std::string origin = source.table.file.filename().string();
  for (const std::string& part : {source.table.log->sheet, source.country})
    origin += part.empty() ? "" : ", " + part;
  if (const double adjustment = shocked.adjustment.value_or(opening.volatility_adjustment.value_or(0));
      adjustment != 0)
    origin += fmt::format(", with a volatility adjustment of {:.4g} bp", 1e4 * adjustment);
  Display display{.title = fmt::format("{}\n{}\nShocks under the rules of {}", origin,
                                       extrapolation_in_words(shocked.extrapolation),
                                       shocked.rules.edition == solvency::Edition::of_2016 ? 2016 : 2027),
                  .columns = {"Maturity", "Spot rate", "Up", "Down"},
                  .text_columns = 0};
  const solvency::ShockedCurves<double>& curves = shocked.curves;
  for (const int m : {1, 2, 5, 10, 20, 30, 50, 60, 100, most_years}) {
    display.rows.push_back({std::to_string(m), percent(shocked.base.spot[m], 3),
                            percent(curves.up.spot[m], 3), percent(curves.down.spot[m], 3)});
  }
  return display;
}

ExitStatus write_curve(const Arguments& arguments) {
  Node keys = curve_keys(arguments);
  const CurveSource source = curve_source(keys);
  const OpeningCurve opening = read_opening_curve(source, most_years);
  add_published_parameters(keys, opening);
  const ShockedCurve shocked = extrapolate_and_shock(keys, opening);
  print_notes(source.table.log->notes);
  print_notes(shocked.notes);

  Sheet sheet{"curve.csv", {"maturity", "spot_rate", "up", "down"}};
  const solvency::ShockedCurves<double>& curves = shocked.curves;
  for (int m = 1; m <= most_years; ++m) {
    sheet.rows.push_back(
        {static_cast<double>(m), shocked.base.spot[m], curves.up.spot[m], curves.down.spot[m]});
  }
  const std::filesystem::path out = out_folder(arguments, "curve");
  if (std::error_code ignored; std::filesystem::equivalent(out / sheet.file, source.table.file, ignored)) {
    throw InputError({}, "--out", "the result would replace the file that is read; name another folder");
  }
  ResultFolder folder(out);
  folder.write(sheet);
  folder.commit();
  if (!arguments.has("--quiet")) {
    print(curve_display(source, opening, shocked));
    fmt::print("\nThe curve is in {}\n", (out / sheet.file).string());
  }
  return ExitStatus::done;
}

const CommandRegistration curve_command(
    {"curve",
     "Read a yield curve, extrapolate it and apply the interest shocks",
     {{"FILE", "",
       "A table of maturity with spot_rate, par_rate or discount_factor, or EIOPA's workbook or its CSV "
       "form"},
      {"--country", "NAME", "The column to read in EIOPA's layout, such as Euro"},
      {"--sheet", "NAME", "The workbook's sheet; for EIOPA's, the default is RFR_spot_no_VA"},
      {"--set", "KEY=VALUE",
       "Change valuation.extrapolation, valuation.volatility_adjustment, solvency.rules or "
       "market.opening_curve; repeatable",
       true},
      {"--out", "DIR", "The result folder; default: results/curve"},
      quiet_option()},
     "printf 'maturity,spot_rate\\n1,0.02\\n10,0.028\\n20,0.03\\n' > rates.csv\n"
     "backbook curve rates.csv --set 'valuation.extrapolation={model: smith_wilson, ultimate_rate: 3.3%}'",
     write_curve});

}  // namespace
}  // namespace backbook
