// Smith-Wilson fitted to the cash flows of the quoted swaps, as EIOPA fits it.
#pragma once

#include "market/extrapolation.hpp"

namespace backbook {

/// If the curve comes from par rates and the method is Smith-Wilson, that fit replaces the bootstrap up to
/// the last liquid point, and longer swaps are bootstrapped from there. With yearly coupons, the method then
/// finds the same curve and the same alpha from the yearly rates alone. Throws an InputError if no fit
/// exists.
void fit_to_swaps(OpeningCurve& curve, const Extrapolation& method);

}  // namespace backbook
