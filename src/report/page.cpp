#include "report/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "report/canvas.hpp"
#include "report/page_assets.hpp"

namespace backbook::report {
namespace {

constexpr std::string_view svg_attributes =
    R"(font-family="system-ui,'Segoe UI',Helvetica,Arial,sans-serif" font-size="12" stroke-linejoin="round" role="img")";

std::string element(std::string_view tag, const std::string& text, std::string_view style = {}) {
  if (text.empty()) return "";
  return fmt::format("<{0}{1}>{2}</{0}>\n", tag, style.empty() ? "" : fmt::format(R"( class="{}")", style),
                     escaped(text));
}

/// A long key may wrap after its dots and underscores.
std::string breakable(const std::string& heading) {
  std::string html;
  char before = ' ';
  for (const char c : escaped(heading)) {
    if ((before == '.' || before == '_') && c >= 'a' && c <= 'z') html += "<wbr>";
    html += before = c;
  }
  return html;
}

std::string cell_html(const Entry& cell) {
  return cell.detail.empty() ? escaped(cell.text) : element("b", cell.text) + element("small", cell.detail);
}

/// End tags of cells and rows are optional in HTML, and would be a third of the file.
std::string html_of(const Table& table) {
  std::string html = element("h3", table.title);
  html += fmt::format(R"(<div class="table" tabindex="0"><table{}><thead><tr>)",
                      table.is_statement       ? R"( class="statement")"
                      : table.text_columns > 1 ? R"( class="words")"
                                               : "");
  for (const std::string& column : table.columns) html += "<th>" + breakable(column);
  html += "<tbody>";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    html += table.totals.contains(row) ? "\n<tr class=\"total\">" : "\n<tr>";
    for (const Entry& cell : table.rows[row]) html += "<td>" + cell_html(cell);
  }
  return html + "</table></div>\n" + element("p", table.footnote, "note");
}

std::string html_of(const Chart& chart) {
  const Heading& heading = chart.heading;
  return fmt::format(
      R"(<figure id="{0}"><figcaption>{1}{2}</figcaption><svg viewBox="0 0 {3} {4:.0f}" {5} aria-label="{6}">{7}</svg>)"
      "\n<details><summary>The numbers</summary>{8}"
      R"(<p class="note">As an image: backbook report DIR --chart {0}</p></details></figure>)"
      "\n",
      heading.name, element("h3", heading.title), element("p", heading.caption), chart_width, chart.height,
      svg_attributes, escaped(heading.title), chart.shapes, html_of(chart.table));
}

std::string html_of(const Part& part, std::size_t number) {
  std::string html = fmt::format(R"(<section id="part-{}">)", number);
  html += element("h2", part.title) + element("p", part.lead, "lead");
  if (!part.tiles.empty()) html += R"(<div class="tiles">)";
  for (const Tile& tile : part.tiles)
    html += "<div>" + element("h3", tile.title) + element("strong", tile.value) + element("p", tile.detail) +
            "</div>";
  if (!part.tiles.empty()) html += "</div>\n";
  for (const std::string& paragraph : part.paragraphs) html += element("p", paragraph);
  for (const Table& table : part.tables)
    html += table.is_statement ? R"(<div class="whole">)" + html_of(table) + "</div>" : html_of(table);
  std::string charts;
  for (const Chart& chart : part.charts) charts += chart.is_all_zero ? "" : html_of(chart);
  if (!charts.empty()) html += R"(<div class="charts">)" + charts + "</div>\n";
  for (const Listing& listing : part.listings)
    html += R"(<details class="listing">)" + element("summary", listing.title) +
            element("pre", listing.text) + "</details>";
  return html + "</section>\n";
}

std::vector<std::string> lines_of(const std::string& text, double width) {
  std::vector<std::string> lines;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (lines.empty() || text_width(lines.back() + ' ' + word) > width) {
      lines.push_back(shortened(word, width));
    } else {
      lines.back() += ' ' + word;
    }
  }
  return lines;
}

}  // namespace

void Part::add(Chart chart) {
  if (!chart.shapes.empty()) charts.push_back(std::move(chart));
}

void Part::add(Table table) {
  if (!table.rows.empty()) tables.push_back(std::move(table));
}

bool Part::shows_anything() const {
  return !lead.empty() || !paragraphs.empty() || !tables.empty() ||
         std::any_of(charts.begin(), charts.end(), [](const Chart& chart) { return !chart.is_all_zero; });
}

void Page::add(Part part) {
  if (!part.shows_anything() && part.charts.empty()) return;
  std::set<std::string> taken;
  for (const Part& earlier : parts) {
    for (const Chart& chart : earlier.charts) taken.insert(chart.heading.name);
  }
  for (Chart& chart : part.charts) {
    const std::string stem = chart.heading.name;
    for (int n = 2; !taken.insert(chart.heading.name).second; ++n)
      chart.heading.name = fmt::format("{}-{}", stem, n);
  }
  parts.push_back(std::move(part));
}

std::string to_html(const Page& page) {
  std::string links, sections;
  for (const std::string& warning : page.warnings) sections += element("p", warning, "warning");
  for (std::size_t i = 0; i < page.parts.size(); ++i) {
    if (!page.parts[i].shows_anything()) continue;
    links += fmt::format(R"(<a href="#part-{}">{}</a>)", i + 1, escaped(page.parts[i].title));
    sections += html_of(page.parts[i], i + 1);
  }
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
{}<style>{}</style></head>
<body><header>{}{}{}<nav>{}</nav></header>
<main>{}</main>
<div id="tip" hidden></div><script>{}</script></body></html>
)",
                     element("title", page.title + " – backbook report"), style_sheet,
                     element("p", page.facts, "facts"), element("h1", page.title),
                     element("p", page.description), links, sections, page_script);
}

std::string to_svg(const Chart& chart, const std::string& source) {
  constexpr double margin = 16, enlargement = 1.4;
  Canvas caption;
  double top = 22;
  for (const std::string& line : lines_of(source + ". " + chart.heading.caption, chart_width))
    caption.text({0, top += 15}, line);
  top += 14;
  const double width = chart_width + 2 * margin, height = top + chart.height + 2 * margin - 4;
  return fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" viewBox="-{0} -{0} {1} {2:.0f}" width="{3:.0f}" {4} aria-label="{5}">
<rect x="-{0}" y="-{0}" width="{1}" height="{2:.0f}" rx="8" fill="#fff"/>
<text y="15" font-size="16" font-weight="600" fill="{6}">{5}</text>{7}
<g transform="translate(0 {8})">{9}</g>
</svg>
)svg",
      margin, width, height, width * enlargement, svg_attributes,
      escaped(shortened(chart.heading.title, chart_width * 0.68)), colour::ink, caption.shapes(), top,
      chart.shapes);
}

}  // namespace backbook::report
