#include "report/subject.hpp"

#include <fmt/format.h>

namespace backbook::report {

const Subject& subject_of(const Folder& folder) {
  const std::string model = folder.entry("model");
  if (model == "participating")
    return folder.setting("mode") == "valuation" ? valuation_subject() : projection_subject();
  if (model == "unit_linked") return unit_linked_subject();
  if (model == "contagion") return contagion_subject();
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
