#include "unit_linked/projector.hpp"

namespace backbook::unit_linked {

std::unique_ptr<Projector> make_projector(const Job& job) {
  return with_isa([&](auto isa) { return make_projector_for<isa.value>(job); });
}

}  // namespace backbook::unit_linked
