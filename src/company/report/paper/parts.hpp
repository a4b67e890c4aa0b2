// The parts of a company's paper.
#pragma once

#include "company/report/paper/sources.hpp"
#include "company/report/paper/statement.hpp"

namespace backbook::report {

/// It needs an opening run.
Part summary_part(const Sources& sources);
/// Empty unless the gap to the reported figures is large.
std::string warning_on_gap(const Run& opening);

Part solvency_part(const Sources& sources, const Scale& scale);
Part sensitivities_part(const NamedCases& sweep, const Scale& scale);
/// Whether its cases take the measures of the Solvency II review one after the other.
bool is_bridge_to_review(const NamedCases& sweep);
Part review_part(const NamedCases& bridge, const Scale& scale);
std::string review_sentence(const NamedCases& bridge);
Part stresses_part(const NamedCases& sweep, const Scale& scale);
Part what_if_part(const Folder& comparison, const Scale& scale);

Part capital_part(const Figures& plan, const Scale& scale);
Part own_funds_part(const Figures& plan, const Scale& scale);
Part accounts_part(const Figures& plan, const Scale& scale);

/// A table for each template in a valuation's folder.
std::vector<Table> template_tables(const Folder& folder);

/// A case's name up to its colon, if that tells it from the others.
std::string short_name(const std::string& name, const NamedCases& sweep);

}  // namespace backbook::report
