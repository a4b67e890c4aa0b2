// The list of products. product.hpp says what one is.
#pragma once

#include <variant>

#include "company/products/savings.hpp"

namespace backbook::company {

using Product = std::variant<Savings>;

}  // namespace backbook::company
