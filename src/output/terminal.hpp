// Tables, notes and the progress bar.
#pragma once

#include <string>

#include "engine/sheet.hpp"
#include "output/stopwatch.hpp"

namespace backbook {

/// To standard output, with bold headings on a terminal unless NO_COLOR is set.
void print(const Display& display);

/// To standard error, a line each.
void print_notes(const std::vector<std::string>& notes);
void print_failures(const std::vector<std::string>& failures);

/// Shows on standard error, once the work has proved slow. A terminal gets a bar that leaves no trace, and a
/// log gets a line now and then.
class ProgressBar {
 public:
  explicit ProgressBar(bool wanted);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  void update(double share_done);
  void name_stage(const std::string& stage) { stage_ = stage; }
  void clear();

 private:
  bool wanted_, is_on_terminal_, shown_ = false;
  double share_ = 0;
  std::string stage_;
  Stopwatch pass_, since_drawn_;
};

}  // namespace backbook
