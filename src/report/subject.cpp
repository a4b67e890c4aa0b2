#include "report/subject.hpp"

#include <fmt/format.h>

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
    if (!summary.rows(metric).empty()) continue;
    throw InputError(
        {file.string()}, "",
        fmt::format("lacks {}, so the folder is incomplete; copy it whole, or run it again", metric));
  }
}

}  // namespace backbook::report
