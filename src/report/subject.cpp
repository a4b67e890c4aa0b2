#include "report/subject.hpp"

namespace backbook::report {
namespace {

struct RegisteredSubject {
  std::string_view model, mode;
  const Subject& (*subject)();
};

std::vector<RegisteredSubject>& registered_subjects() {
  static std::vector<RegisteredSubject> all;
  return all;
}

}  // namespace

std::string Units::year(double number) const {
  return year_zero ? shown(*year_zero + number, Form::calendar_year) : "year " + shown(number, Form::year);
}

std::string Units::amount(double value) const {
  return (currency.empty() ? "" : currency + ' ') + shown(value, Form::amount, 3);
}

Quantity Units::with_currency(Quantity quantity) const {
  if (quantity.form == Form::amount && !currency.empty()) quantity.title += " in " + currency;
  return quantity;
}

void Units::apply_to(LineChart& chart) const {
  chart.y_axis = with_currency(chart.y_axis);
  if (!year_zero) return;
  chart.x_axis.form = Form::calendar_year;
  for (double& year : chart.x) year += *year_zero;
}

SubjectRegistration::SubjectRegistration(std::string_view model, std::string_view mode,
                                         const Subject& (*subject)()) {
  registered_subjects().push_back({model, mode, subject});
}

const Subject& subject_of(const Folder& folder) {
  const std::string model = folder.entry("model");
  for (const RegisteredSubject& each : registered_subjects()) {
    if (each.model == model && (each.mode.empty() || each.mode == folder.setting("mode")))
      return each.subject();
  }
  throw InputError({(folder.path / "run.json").string()}, "model",
                   in_quotes(model) + " is unknown to this version; report with the one that ran it");
}

Answer mean_answer(std::string name, std::string title, Form form, const Row& row, std::string detail) {
  return {std::move(name), std::move(title), form, row.mean, std::move(detail), "", row};
}

void check_complete(const Summary& summary, const Subject& subject, const std::filesystem::path& file) {
  for (const std::string& metric : subject.answer_metrics) {
    if (summary.rows(metric).empty()) throw incomplete_folder(file, "lacks " + metric);
  }
}

}  // namespace backbook::report
