#include "market/curve/correlation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "input/table/names.hpp"
#include "input/table/table.hpp"
#include "market/curve/matrices.hpp"

namespace backbook {
namespace {

constexpr double correlation_rounding = 1e-10;
constexpr std::string_view repair_hint =
    "or set market.repair_correlation to true for the nearest valid matrix";

/// The cells as the file gives them, in the order of the factors.
struct WrittenMatrix {
  std::vector<std::optional<double>> cells;
  std::vector<Position> rows;  ///< Line 0 for a factor without a row.
};

std::map<std::string, std::size_t> places_by_name(const TableSource& source,
                                                  const std::vector<std::string>& factors) {
  if (factors.size() > most_factors) {
    throw InputError(
        source.position, source.key,
        fmt::format("{} factors are past the limit of {}; use fewer", factors.size(), most_factors));
  }
  std::map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < factors.size(); ++i) {
    // A factor's row goes by the same name as its column.
    const auto [earlier, fresh] = places.emplace(name_key(tabular::their_name(source, factors[i])), i);
    if (fresh) continue;
    throw InputError(source.position, source.key,
                     fmt::format("the table cannot tell the factors {} and {} apart; rename one",
                                 in_quotes(factors[earlier->second]), in_quotes(factors[i])));
  }
  return places;
}

/// The column `factor`, or else the unnamed one before the matrix, which is how R and pandas write it.
Column factor_column(const TableReader& table) {
  if (const std::optional<Column> column = table.find("factor")) return *column;
  const std::vector<std::string>& header = table.header();
  const auto first =
      std::find_if(header.begin(), header.end(), [](const std::string& name) { return !name.empty(); });
  return first != header.begin() ? first - header.begin() - 1 : table.column("factor");
}

WrittenMatrix read_cells(const TableSource& source, const std::vector<std::string>& factors) {
  const std::size_t n = factors.size();
  const std::map<std::string, std::size_t> places = places_by_name(source, factors);
  TableReader table(source, factors);
  const Column names = factor_column(table);
  std::vector<Column> columns(n);
  for (std::size_t j = 0; j < n; ++j) columns[j] = table.column(factors[j]);
  WrittenMatrix written{std::vector<std::optional<double>>(n * n),
                        std::vector(n, Position{table.position().file})};
  while (table.next()) {
    const auto place = places.find(name_key(table.text(names)));
    if (place == places.end()) continue;
    const std::size_t i = place->second;
    if (written.rows[i].line != 0) {
      table.problem(names, fmt::format("{} is in row {} too; give each factor once", in_quotes(factors[i]),
                                       written.rows[i].line));
    }
    written.rows[i] = table.position();
    for (std::size_t j = 0; j < n; ++j) {
      const std::optional<double> cell =
          table.optional_number(columns[j], Range::number(-1 - 1e-12, 1 + 1e-12));
      written.cells[i * n + j] = cell;
      if (i == j && cell && std::abs(*cell - 1) > correlation_rounding) {
        table.problem(columns[j],
                      fmt::format("{} is on the diagonal; a factor's correlation with itself is 1", *cell));
      }
    }
  }
  table.finish();
  return written;
}

/// Takes each pair from whichever side of the diagonal gives it, or the mean of both.
std::vector<double> symmetric_matrix(const WrittenMatrix& written, const std::vector<std::string>& factors,
                                     bool repair) {
  const std::size_t n = factors.size();
  Problems problems;
  for (std::size_t i = 0; i < n; ++i) {
    if (written.rows[i].line == 0) {
      problems.add(written.rows[i], "",
                   fmt::format("there is no row for the factor {}; add it", in_quotes(factors[i])));
    }
  }
  problems.throw_if_any();
  std::vector<double> matrix(n * n, 1);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const std::optional<double> below = written.cells[i * n + j], above = written.cells[j * n + i];
      if (!below && !above) {
        problems.add(written.rows[i], factors[j],
                     fmt::format("the correlation of {} and {} is empty on both sides of the diagonal; give "
                                 "it, even if it is 0",
                                 factors[i], factors[j]));
        continue;
      }
      const double one = below ? *below : *above, other = above.value_or(one);
      if (std::abs(one - other) > correlation_rounding && !repair) {
        problems.add(written.rows[i], factors[j],
                     fmt::format("the matrix is not symmetric: ({0}, {1}) is {2}, but ({1}, {0}) in row {3} "
                                 "is {4}; make them equal, {5}",
                                 factors[i], factors[j], one, written.rows[j].line, other, repair_hint));
      }
      matrix[i * n + j] = matrix[j * n + i] = std::clamp((one + other) / 2, -1.0, 1.0);
    }
  }
  problems.throw_if_any();
  return matrix;
}

void note_largest_change(const WrittenMatrix& written, const std::vector<double>& matrix,
                         const std::vector<std::string>& factors, std::vector<std::string>& notes) {
  const auto change = [&](std::size_t cell) {
    return std::abs(written.cells[cell].value_or(matrix[cell]) - matrix[cell]);
  };
  std::size_t worst = 0;
  for (std::size_t cell = 0; cell < matrix.size(); ++cell) {
    if (change(cell) > change(worst)) worst = cell;
  }
  if (change(worst) <= correlation_rounding) return;
  notes.push_back(
      fmt::format("{}: repaired to the nearest valid correlation matrix; the largest change is {:.4g}, at "
                  "({}, {}), from {:.6g} to {:.6g}",
                  written.rows[0].file, change(worst), factors[worst / factors.size()],
                  factors[worst % factors.size()], *written.cells[worst], matrix[worst]));
}

}  // namespace

std::vector<double> read_correlation(const TableSource& source, const std::vector<std::string>& factors,
                                     bool repair, std::vector<std::string>& notes) {
  if (factors.empty()) return {};
  const WrittenMatrix written = read_cells(source, factors);
  std::vector<double> matrix = symmetric_matrix(written, factors, repair);
  if (const double smallest = smallest_eigenvalue(matrix, factors.size()); smallest < -correlation_rounding) {
    if (!repair) {
      throw InputError(
          {written.rows[0].file}, "",
          fmt::format(
              "the matrix is not positive semi-definite: its smallest eigenvalue is {:.4g}; correct it, {}",
              smallest, repair_hint));
    }
    matrix = nearest_correlation(matrix, factors.size());
  }
  note_largest_change(written, matrix, factors, notes);
  return matrix;
}

}  // namespace backbook
