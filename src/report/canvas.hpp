// SVG shapes. All charts are equally wide, so that their text scales alike and stays legible on a phone.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace backbook::report {

inline constexpr double chart_width = 440;

namespace colour {
inline constexpr std::string_view ink = "#1c2733", muted = "#55626f", grid = "#e2e7ec", alarm = "#b8410e";
/// The first seven are after Okabe and Ito (2008): people with the common colour-vision deficiencies can tell
/// them apart.
inline constexpr std::array<std::string_view, 12> series{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                                         "#56b4e9", "#d55e00", "#c9b900", "#1c2733",
                                                         "#8c8c8c", "#6a3d9a", "#8c510a", "#a6d854"};
}  // namespace colour

struct Point {
  double x, y;
};

struct Box {
  double x, y, width, height;
  [[nodiscard]] double right() const { return x + width; }
  [[nodiscard]] double bottom() const { return y + height; }
};

struct Pen {
  std::string_view colour;
  double width = 1;
  std::string_view dashes = {};
};

/// Series differ in their dashes too, for print in black and white.
Pen pen_of_series(std::size_t index);

struct LegendEntry {
  std::string label;
  Pen pen;
  double fill = 0;  ///< The opacity of a patch; 0 shows a line.
};

class Canvas {
 public:
  enum class Anchor { start, middle, end };

  /// `at` is on the baseline.
  void text(Point at, std::string_view words, Anchor anchor = Anchor::start,
            std::string_view fill = colour::muted);
  void line(const std::vector<Point>& points, const Pen& pen);
  void area(const std::vector<Point>& outline, std::string_view fill, double opacity);
  void dot(Point at, std::string_view fill);
  /// `hover` is what shows when the pointer is over it.
  void box(const Box& box, std::string_view fill, std::string_view hover = {});
  /// A box that shows only under the pointer.
  void hover_zone(const Box& box, std::string_view hover);
  /// Wraps over as many lines as it needs from `top`, and returns where it ends.
  double legend(double top, const std::vector<LegendEntry>& entries);

  [[nodiscard]] const std::string& shapes() const { return shapes_; }

 private:
  std::string shapes_;
};

}  // namespace backbook::report
