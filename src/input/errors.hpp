// Positions in the user's files, and the errors that point at them.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace backbook {

struct Position {
  std::string file;  ///< As the user would type it; for a command-line option, the option.
  int line = 0;      ///< From 1; 0 where there is none.

  [[nodiscard]] std::string text() const;
};

/// Bad usage or input: exit status 2. The message may have several lines.
struct InputError : std::runtime_error {
  explicit InputError(std::string message);
  /// Reads "file:line: subject: what is wrong; what would be right".
  InputError(const Position& where, std::string_view subject, std::string_view message);
};

/// Output could not be written: exit status 3.
struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Collects errors, so that the user sees all of them at once.
class Problems {
 public:
  void add(const Position& where, std::string_view subject, std::string_view message);
  void add(const InputError& error);
  void add(const Problems& others);
  /// Lengthens the message of an error that has been added.
  void append_to(const InputError& error, std::string_view more);
  /// Runs one reader and keeps its error, so that the user hears of every file at once.
  template <class Read>
  void attempt(const Read& read) {
    try {
      read();
    } catch (const InputError& error) {
      add(error);
    }
  }
  [[nodiscard]] bool empty() const { return count_ == 0; }
  [[nodiscard]] std::size_t count() const { return count_; }

  /// Throws an InputError with the first twenty and the number of the rest.
  void throw_if_any() const;

 private:
  std::vector<std::string> shown_;
  std::size_t count_ = 0;
};

/// "did you mean 'x'?" if one of `known` is close to `word`, else "expected one of a, b, c".
std::string suggest(std::string_view word, const std::vector<std::string>& known);

/// With blanks for all control characters but the line end, so that the user's text cannot steer a terminal.
std::string without_controls(std::string text);

/// The user's text in quotes, cut short and with control characters made harmless.
std::string in_quotes(std::string_view text);

}  // namespace backbook
