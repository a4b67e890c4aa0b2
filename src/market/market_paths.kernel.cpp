#include "market/market_paths.hpp"

namespace backbook::inline BACKBOOK_ISA {

MarketYear opening_year(const MarketPlan& plan) {
  MarketYear market{{plan.opening.begin(), plan.opening.begin() + plan.longest + 1}};
  const MarketSettings& settings = plan.settings;
  for (std::size_t i = 0; i < settings.spreads.size(); ++i)
    market.spreads.emplace_back(settings.opening_spread(i));
  for (const IndexProcess& index : settings.indices)
    market.returns.emplace_back(settings.index_shift.at(0, index.name));
  market.returns.resize(settings.prices().size(), 0.0);
  return market;
}

MarketPaths::MarketPaths(const MarketPlan& plan, const Sampling& sampling)
    : plan_(plan),
      draws_(sampling, Stream::market),
      market_(opening_year(plan)),
      unshifted_spreads_(market_.spreads),
      normals_(plan.shocks),
      shocks_(plan.shocks),
      path_buffer_(plan.file ? plan.years * plan.file->width() : 0),
      from_file_(path_buffer_.size()) {}

void MarketPaths::start(const LanePaths& paths) {
  year_ = 0;
  if (plan_.file) {
    for (std::size_t i = 0; i < Lane::width; ++i) {
      plan_.file->read(paths[i] % plan_.file->paths(), path_buffer_.data());
      for (std::size_t value = 0; value < path_buffer_.size(); ++value)
        from_file_[value][i] = path_buffer_[value];
    }
    return;
  }
  draws_.start(paths);
  x_ = integral_of_x_ = 0.0;
  market_.deflator = 1.0;
  for (std::size_t i = 0; i < unshifted_spreads_.size(); ++i)
    unshifted_spreads_[i] = plan_.settings.spreads[i].opening;
}

const MarketYear& MarketPaths::advance() {
  ++year_;
  if (plan_.file) {
    take_from_file();
  } else {
    draw_shocks();
    generate();
  }
  return market_;
}

void MarketPaths::draw_shocks() {
  const std::size_t n = plan_.shocks;
  draws_.fill_with_normals(normals_);
  // Several rows at a time, so that no sum waits for the one before. The loading is 0 above its diagonal.
  constexpr std::size_t rows = 4;
  for (std::size_t first = 0; first < n; first += rows) {
    const auto row = [&](std::size_t i) { return std::min(first + i, n - 1); };
    std::array<Lane, rows> sums{0.0, 0.0, 0.0, 0.0};
    for (std::size_t j = 0; j <= row(rows - 1); ++j) {
      unrolled<rows>([&](std::size_t i) { sums[i] += plan_.loading[row(i) * n + j] * normals_[j]; });
    }
    unrolled<rows>([&](std::size_t i) { shocks_[row(i)] = sums[i]; });
  }
}

/// Every step is exact: none depends on the year being short.
void MarketPaths::generate() {
  const MarketSettings& settings = plan_.settings;
  Lane bank_growth = 0.0;
  if (plan_.risk_neutral) {
    market_.quanto = plan_.quanto;
    const Lane over_year = plan_.yield_per_x[1] * x_ + shocks_.back();
    bank_growth = plan_.mean_log_deflator[year_ - 1] - plan_.mean_log_deflator[year_] + over_year;
    integral_of_x_ += over_year;
    market_.deflator = exp(plan_.mean_log_deflator[year_] - integral_of_x_);
  }

  const Lane x = x_ = plan_.decay[0] * x_ + shocks_[0];
  const double* mean_yield = plan_.mean_yield[year_].data();
  const double rate_shift = settings.rate_shift.at(year_);
  for (int m = 1; m <= plan_.longest; ++m)
    market_.spot[m] = expm1(mean_yield[m] + plan_.yield_per_x[m] * x) + rate_shift;

  for (std::size_t i = 0; i < settings.spreads.size() && !plan_.risk_neutral; ++i) {
    const double mean = settings.spreads[i].mean;
    Lane& spread = unshifted_spreads_[i];
    spread = max(mean + (spread - mean) * plan_.decay[1 + i] + shocks_[1 + i], 0.0);
    market_.spreads[i] = max(spread + plan_.spread_shift[year_][i], 0.0);
  }
  const Lane* index_shocks = &shocks_[0] + plan_.first_index_shock();
  for (std::size_t i = 0; i < market_.returns.size(); ++i) {
    if (i == settings.indices.size()) bank_growth = 0.0;  // Currencies earn no interest.
    market_.returns[i] = expm1(bank_growth + plan_.log_growth[year_][i] + index_shocks[i]);
  }
}

void MarketPaths::take_from_file() {
  const auto* column = &from_file_[(year_ - 1) * plan_.file->width()];
  const auto next_value = [&column] { return Lane::load((column++)->data()); };

  // Forward rates are flat between the file's maturities, and beyond the last.
  const std::vector<int>& given = plan_.file->maturities();
  for (std::size_t i = 0; i < given.size(); ++i) {
    const int from = i == 0 ? 0 : given[i - 1], to = given[i];
    const int last = i + 1 == given.size() ? plan_.longest : to;
    const Lane rate = next_value();
    if (to != from + 1 || last > to) {
      const Lane start = log_price_of(market_.spot, from);
      const Lane forward =
          (start + static_cast<double>(to) * log(1.0 + rate)) / static_cast<double>(to - from);
      for (int m = from + 1; m <= last; ++m) {
        market_.spot[m] = expm1((forward * static_cast<double>(m - from) - start) / static_cast<double>(m));
      }
    }
    if (to <= plan_.longest) market_.spot[to] = rate;
  }
  for (std::size_t i = 0; i < market_.spreads.size() && !plan_.risk_neutral; ++i)
    market_.spreads[i] = next_value();
  for (Lane& index_return : market_.returns) index_return = next_value();
  if (plan_.risk_neutral) market_.deflator = next_value();
}

}  // namespace backbook::inline BACKBOOK_ISA
