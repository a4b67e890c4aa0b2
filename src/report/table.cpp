#include "report/table.hpp"

#include <cmath>

#include "engine/sheet.hpp"

namespace backbook::report {

Entry Entry::fixed(double number, Form form, int decimals) {
  Entry entry(number, form);
  if (!std::isfinite(number)) return entry;
  const double scaled = form == Form::percent || form == Form::points ? 100 * number : number;
  const bool rounds_to_nothing = std::abs(scaled) * std::pow(10.0, decimals) < 0.5;
  const std::string digits = grouped(rounds_to_nothing ? 0 : scaled, decimals);
  // 100% is a legal threshold, so nothing else may round to it.
  if (form == Form::percent && digits == grouped(100, decimals) && std::abs(number - 1) > 1e-6) return entry;
  entry.text = form == Form::percent                                      ? digits + '%'
               : form == Form::points && scaled > 0 && !rounds_to_nothing ? '+' + digits
                                                                          : digits;
  return entry;
}

}  // namespace backbook::report
