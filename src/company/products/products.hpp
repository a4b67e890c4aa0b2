// The list of products. product.hpp says what one is.
#pragma once

#include <variant>

#include "company/products/annuity.hpp"
#include "company/products/cash_flows.hpp"
#include "company/products/savings.hpp"
#include "company/products/term.hpp"
#include "company/products/unit_linked.hpp"

namespace backbook::company {

using Product = std::variant<Savings, Annuity, Term, UnitLinked, CashFlows>;

inline Traits traits_of(const Product& product) {
  return std::visit([](const auto& own) { return own.traits; }, product);
}

inline bool is_endowment(const Product& product) {
  const auto* savings = std::get_if<Savings>(&product);
  return savings != nullptr && savings->adds_bonus_on_death;
}

inline std::string_view name_of_product(const Product& product) {
  return std::visit([](const auto& own) { return own.name; }, product);
}

}  // namespace backbook::company
