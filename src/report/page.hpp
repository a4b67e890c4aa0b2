// What a report says, and its HTML. All strings here are plain text until `to_html` escapes them.
#pragma once

#include <string>
#include <vector>

#include "report/charts.hpp"

namespace backbook::report {

struct Tile {
  std::string title, value, detail;
};

/// Long text that opens on a click.
struct Listing {
  std::string title, text;
};

struct Part {
  std::string title;
  std::string lead;  ///< The finding, in large type.
  std::vector<Tile> tiles;
  std::vector<std::string> paragraphs;
  std::vector<Table> tables;
  std::vector<Chart> charts;
  std::vector<Listing> listings;

  /// Leaves out a chart that has nothing to show.
  void add(Chart chart);
  /// The same for a table.
  void add(Table table);
  [[nodiscard]] bool shows_anything() const;
};

struct Page {
  std::string title, description, facts;
  std::vector<std::string> warnings;
  std::vector<Part> parts;
  std::vector<Table> annexes;  ///< Only the workbook has these.

  /// Leaves out a part that has nothing to show, and keeps the charts' names distinct.
  void add(Part part);
};

std::string to_html(const Page& page);

/// With its heading and a background of its own, so that it reads on a light or a dark page.
std::string to_svg(const Chart& chart, const std::string& source);

}  // namespace backbook::report
