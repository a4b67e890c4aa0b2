#include "company/policies/forecast.hpp"

namespace backbook::company {

const LogTrend& LogTrend::weights() {
  static const LogTrend trend = [] {
    LogTrend w;
    for (std::size_t t = 1; t < w.log_of.size(); ++t) w.log_of[t] = std::log(static_cast<double>(t));
    for (int t = 1; t <= forecast_window; ++t) w.mean_log += w.log_of[t] / forecast_window;
    double squares = 0;
    for (int t = 1; t <= forecast_window; ++t)
      squares += (w.log_of[t] - w.mean_log) * (w.log_of[t] - w.mean_log);
    for (int t = 1; t <= forecast_window; ++t) w.slope_weight[t - 1] = (w.log_of[t] - w.mean_log) / squares;
    return w;
  }();
  return trend;
}

}  // namespace backbook::company
