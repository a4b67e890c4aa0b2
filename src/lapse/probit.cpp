#include "lapse/probit.hpp"

namespace backbook::lapse {

const std::array<double, 128> Probit::logs_ = []() noexcept {
  std::array<double, 128> logs{};
  for (std::size_t age = 0; age < logs.size(); ++age) logs[age] = std::log(2.0 + static_cast<double>(age));
  return logs;
}();

}  // namespace backbook::lapse
