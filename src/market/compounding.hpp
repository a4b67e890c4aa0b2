// How often a file's interest rates are compounded. Ours are compounded once a year.
#pragma once

#include <optional>
#include <string>

#include "input/keys.hpp"

namespace backbook {

enum class Compounding { annual, semi_annual, quarterly, monthly, continuous };

/// Single paths of a scenario file may leave this range, but not most of them, nor a curve.
inline constexpr Range usual_rates = Range::rate(-0.1, 0.2);

/// Declares a table's option `compounding`.
std::optional<Compounding> read_compounding(Section& options);

/// Of any but `continuous`.
int periods_per_year(Compounding compounding);

/// The annually compounded rate that gives the same growth.
double annual_rate(double rate, Compounding compounding);

/// Likewise for a zero-coupon bond that pays 1.
double rate_of_price(double price, double maturity);

/// For a column of rates whose compounding the user has not stated. Throws an InputError if its heading
/// speaks of any other than annual.
void require_annual_heading(const TableSource& source, const Position& header, const std::string& heading);

}  // namespace backbook
