#include "output/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "input/errors.hpp"

namespace backbook {
namespace {

std::string bold(const std::string& text) {
  const char* no_colour = std::getenv("NO_COLOR");
  const bool colour = isatty(STDOUT_FILENO) != 0 && (no_colour == nullptr || *no_colour == '\0');
  return colour ? "\033[1m" + text + "\033[0m" : text;
}

std::size_t letters_in(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xc0) != 0x80; });
}

}  // namespace

void print(const Display& display) {
  std::vector<std::size_t> widths;
  const auto measure = [&](const std::vector<std::string>& cells) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t i = 0; i < cells.size(); ++i) widths[i] = std::max(widths[i], letters_in(cells[i]));
  };
  measure(display.columns);
  std::for_each(display.rows.begin(), display.rows.end(), measure);
  const auto line = [&](const std::vector<std::string>& cells) {
    std::string text;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const std::string padding(widths[i] - letters_in(cells[i]), ' ');
      text += (i == 0 ? "" : "  ") + (i < display.text_columns ? cells[i] + padding : padding + cells[i]);
    }
    return without_controls(text.substr(0, text.find_last_not_of(' ') + 1));
  };
  if (!display.title.empty()) fmt::print("{}\n", without_controls(display.title));
  if (!display.columns.empty()) fmt::print("{}\n", bold(line(display.columns)));
  for (const std::vector<std::string>& row : display.rows) fmt::print("{}\n", line(row));
  if (!display.footnote.empty()) fmt::print("{}\n", without_controls(display.footnote));
}

void print_notes(const std::vector<std::string>& notes) {
  for (const std::string& note : notes) fmt::print(stderr, "Note: {}\n", without_controls(note));
}

void print_failures(const std::vector<std::string>& failures) {
  std::fflush(stdout);
  for (const std::string& failure : failures) fmt::print(stderr, "Failed: {}\n", without_controls(failure));
}

ProgressBar::ProgressBar(bool wanted) : wanted_(wanted), is_on_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressBar::update(double share_done) {
  if (!wanted_ || share_done <= 0) return;
  share_done = std::min(share_done, 1.0);
  if (share_done < share_ / 2) pass_ = {};  // A further pass has begun.
  share_ = share_done;
  if (since_drawn_.seconds() < (!is_on_terminal_ ? 15 : shown_ ? 0.1 : 0.4)) return;
  since_drawn_ = {};
  const auto left = std::lround(pass_.seconds() * (1 - share_done) / share_done);
  const std::string text = fmt::format("{:3.0f}%  {}:{:02} left{}{}", 100 * share_done, left / 60, left % 60,
                                       stage_.empty() ? "" : "  ", stage_);
  if (!is_on_terminal_) return fmt::print(stderr, "Progress: {}\n", text);
  constexpr std::size_t width = 30;
  fmt::print(stderr, "\r[{:{}}] {}\033[K", std::string(static_cast<std::size_t>(share_done * width), '#'),
             width, text);
  shown_ = true;
}

void ProgressBar::clear() {
  if (shown_) std::fputs("\r\033[K", stderr);
  shown_ = false;
}

}  // namespace backbook
