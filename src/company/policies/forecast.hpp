// The studies' forecast of the participation rate from its last ten values, on doubles or on lanes.
#pragma once

#include <array>
#include <vector>

#include "input/number.hpp"
#include "numerics/scalar_math.hpp"

namespace backbook::company {

enum class Forecast { log_trend, average, guarantee };
inline constexpr int forecast_window = 10;

/// The least-squares line through the last ten rates, against ln 1 .. ln 10 (Kubitza, Berdin and Gründl 2019,
/// equations 23 and 24).
struct LogTrend {
  std::array<double, forecast_window + most_years + 1> log_of{};
  std::array<double, forecast_window> slope_weight{};
  double mean_log = 0;

  static const LogTrend& weights();
};

/// The last ten rates.
template <class Number>
class PastRates {
 public:
  /// The oldest is number 0.
  [[nodiscard]] const Number& operator[](std::size_t i) const {
    return rates_[(oldest_ + i) % forecast_window];
  }
  /// It takes the place of the oldest.
  void add(const Number& rate) {
    rates_[oldest_] = rate;
    oldest_ = (oldest_ + 1) % forecast_window;
  }

 private:
  std::size_t oldest_ = 0;
  std::array<Number, forecast_window> rates_{};
};

template <class Number>
struct ParticipationForecast {
  Number intercept = 0.0, slope = 0.0;
  std::vector<Number> growth;  ///< 1 + the rate forecast for so many years ahead.

  void update(Forecast method, const PastRates<Number>& past, int years) {
    const LogTrend& trend = LogTrend::weights();
    Number total = 0.0, rise = 0.0;
    for (std::size_t i = 0; i < forecast_window; ++i) {
      total += past[i];
      rise += trend.slope_weight[i] * past[i];
    }
    if (method != Forecast::log_trend) rise = 0.0;
    slope = rise;
    intercept = total * (1.0 / forecast_window) - rise * trend.mean_log;
    const Number level = method == Forecast::guarantee ? Number(0.0) : 1.0 + intercept;
    growth.resize(years + 1);
    for (int j = 1; j <= years; ++j) growth[j] = level + rise * trend.log_of[forecast_window + j];
  }

  /// That of a cash value with this guarantee, in the year so far ahead.
  [[nodiscard, gnu::always_inline]] Number growth_at(const Number& guarantee, int ahead) const {
    return max(1.0 + guarantee, growth[ahead]);
  }
};

}  // namespace backbook::company
