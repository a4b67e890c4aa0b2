// The correlation of surrender returns with lapse rates, on each path of a lane. For kernels only.
#pragma once

#include "numerics/lane_math.hpp"

namespace backbook::company::studies::inline BACKBOOK_ISA {

class ReturnCorrelation {
 public:
  int pairs = 0;

  /// Deviations are taken from the first pair, so that equal figures have exactly no variance.
  void add(const Lane& surrender_return, const Lane& lapse_rate) {
    if (pairs++ == 0) {
      first_return_ = surrender_return;
      first_rate_ = lapse_rate;
    }
    const Lane dx = surrender_return - first_return_, dy = lapse_rate - first_rate_;
    x_ += dx;
    y_ += dy;
    xx_ += dx * dx;
    yy_ += dy * dy;
    xy_ += dx * dy;
  }

  /// Undefined where the lapse rates agree to six digits, or the returns to twelve decimals, since their
  /// rounding would show in it.
  [[nodiscard]] Lane value() const {
    const auto n = static_cast<double>(pairs);
    const Lane of_x = n * xx_ - x_ * x_, of_y = n * yy_ - y_ * y_, level = n * first_rate_;
    return select((of_y > 1e-12 * level * level) & (of_x > 1e-24 * n * n),
                  ratio(n * xy_ - x_ * y_, sqrt(max(of_x * of_y, 0.0))), undefined);
  }

 private:
  Lane first_return_ = 0.0, first_rate_ = 0.0;
  Lane x_ = 0.0, y_ = 0.0, xx_ = 0.0, yy_ = 0.0, xy_ = 0.0;
};

}  // namespace backbook::company::studies::inline BACKBOOK_ISA
