// Market paths from the user's file. It is checked in one pass and kept in binary in a nameless temporary
// file, so that its rows may come in any order, threads read it at once, and memory does not grow with it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "input/table_source.hpp"

namespace backbook {

class ScenarioFile {
 public:
  /// Takes years 1..`years`, the spot rates that reach `longest`, and the other `columns` named.
  /// Throws an InputError if a path, a year or a column is missing.
  ScenarioFile(const TableSource& source, int years, int longest, const std::vector<std::string>& columns);

  [[nodiscard]] std::uint64_t paths() const { return paths_; }
  /// Those of the spot rates taken, rising.
  [[nodiscard]] const std::vector<int>& maturities() const { return maturities_; }
  /// The values of a path in one year: the spot rates, then the other columns.
  [[nodiscard]] std::size_t width() const { return width_; }

  [[nodiscard]] const std::vector<std::string>& unused_columns() const { return unused_columns_; }

  /// Fills `values` with all the years of a path, counted from 0.
  void read(std::uint64_t path, double* values) const;

 private:
  class Store {
   public:
    Store();
    Store(const Store&) = delete;
    Store& operator=(const Store&) = delete;
    ~Store();
    /// Places are counted in values. Consecutive writes are gathered until `flush`.
    void write(std::uint64_t place, const std::vector<double>& values);
    void flush();
    void read(std::uint64_t place, std::size_t count, double* values) const;

   private:
    int descriptor_;
    std::uint64_t pending_place_ = 0;
    std::vector<double> pending_;
  };

  void check_complete(const TableSource& source, const std::vector<bool>& seen);

  Store store_;
  std::size_t years_, width_ = 0;
  std::vector<int> maturities_;
  std::vector<std::string> unused_columns_;
  std::uint64_t first_path_ = 1, paths_ = 0;
};

}  // namespace backbook
