// The folders of one company make one paper, which its model writes.
#pragma once

#include "report/parts.hpp"

namespace backbook::report {

struct PaperSources {
  const Folder* main;  ///< The one whose settings it lists.
  Folders rest;        ///< Those that it has no place for.
};

/// Fills the page. Nothing if these folders make no paper.
using PaperWriter = std::optional<PaperSources> (*)(const Folders& folders, Page& page, Table& errors);

/// A model's folder may define one of these at namespace scope.
struct PaperRegistration {
  PaperRegistration(std::string_view model, PaperWriter write);
};

/// Runs of one subject are overlaid, and the shards of one sweep are joined. A comparison stands alone.
std::vector<Folders> grouped_folders(const Folders& folders);

}  // namespace backbook::report
