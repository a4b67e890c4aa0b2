// The curve at year 0, from spot rates, par rates, discount factors or EIOPA's monthly publication.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "input/keys.hpp"
#include "market/compounding.hpp"
#include "market/curve/par_rates.hpp"

namespace backbook {

struct CurveSource {
  enum class MaturityZero { skip, shift };

  TableSource table;
  std::string country;           ///< Set for EIOPA's layout.
  double credit_adjustment = 0;  ///< Deducted from par rates.
  std::optional<Compounding> compounding;
  std::optional<MaturityZero> maturity_zero;
};

/// Declares `opening_curve`.
std::optional<CurveSource> read_opening_curve_key(Section& market);

struct OpeningCurve {
  /// Annually compounded; spot[m - 1] for m = 1..longest. Forwards are flat between and beyond the file's
  /// points.
  std::vector<double> spot;
  std::vector<int> quoted;  ///< The whole maturities that the file gives, rising. They may pass `longest`.
  std::optional<ParRates> par_rates;  ///< If the file gives those.
  bool from_eiopa = false;
  /// The maturities with a weight above 0 in the column `llfr_weight`, rising. The weights sum to 1.
  std::vector<std::pair<int, double>> forward_weights;

  /// What EIOPA's sheet states. The convergence point counts from year 0, and rates are decimals.
  std::optional<int> last_liquid_point, convergence_point;
  std::optional<double> ultimate_rate, alpha, volatility_adjustment;
};

OpeningCurve read_opening_curve(const CurveSource& source, int longest);

}  // namespace backbook
