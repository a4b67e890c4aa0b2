// The kinds of chart. Each is drawn with its table of numbers, so that the two cannot differ.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/sheet.hpp"
#include "report/table.hpp"

namespace backbook::report {

struct Heading {
  std::string name;  ///< For `--chart`. Never the user's text.
  std::string title, caption;
};

struct Chart {
  Heading heading;
  std::string shapes;  ///< Empty if no value applies.
  double height = 0;
  Table table;
  bool is_all_zero = false;  ///< The page leaves it out, but `--chart` still gives it.
};

struct Quantity {
  std::string title;
  Form form = Form::number;
};

/// A value for each x or category; NaN where there is none.
struct Track {
  std::string label;
  std::vector<double> values;
};

struct Threshold {
  double value;
  std::string label;  ///< Empty for a plain line.
};

struct LineChart {
  struct Band {
    std::string label;  ///< Empty to leave it out of the legend.
    Track low, high;
    std::size_t colour = 0;
  };

  Quantity x_axis, y_axis;
  std::vector<double> x;  ///< Rising.
  std::vector<Track> lines;
  std::vector<Band> bands;     ///< Widest first.
  std::vector<Track> stacked;  ///< Areas on top of one another.
  std::optional<Threshold> threshold, target;
  bool from_zero = false, dots = false;
};

/// Horizontal bars, in a group for each category.
struct BarChart {
  std::string category_title;
  Quantity axis;
  std::vector<std::string> categories;
  std::vector<Track> series;
  Threshold origin{0, ""};
  std::vector<std::vector<std::string>> notes;  ///< By series and category, shown before the value. Optional.
};

/// Horizontal bars that lead from one total to the next.
struct Waterfall {
  struct Step {
    std::string label;
    double value;
    bool is_total = false;
  };

  Quantity axis;
  std::vector<Step> steps;
};

/// Points against the diagonal on which they would agree.
struct AgreementChart {
  struct Cloud {
    std::string label;
    std::vector<double> x, y;
    std::vector<std::string> names;
  };

  Quantity x_axis, y_axis;
  std::vector<Cloud> clouds;
};

struct HeatMap {
  std::string column_title, row_title;
  Quantity value;
  std::vector<std::string> columns;
  std::vector<Track> rows;  ///< From the top.
};

Chart draw(Heading heading, const LineChart& chart);
Chart draw(Heading heading, const BarChart& chart);
Chart draw(Heading heading, const Waterfall& chart);
Chart draw(Heading heading, const AgreementChart& chart);
Chart draw(Heading heading, const HeatMap& chart);

}  // namespace backbook::report
