#include "studies/unit_linked/projector.hpp"

namespace backbook::unit_linked {

double Projector::value_on_path(const Value& value, std::size_t path_in_block) const {
  std::array<double, block_size> row{};
  write_value(value, row.data());
  return row[path_in_block];
}

std::unique_ptr<Projector> make_projector(const Job& job) {
  return with_isa([&](auto isa) { return make_projector_for<isa.value>(job); });
}

}  // namespace backbook::unit_linked
