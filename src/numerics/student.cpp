#include "numerics/student.hpp"

#include <boost/math/distributions/students_t.hpp>

namespace backbook {

double student_upper_quantile(double degrees_of_freedom, double probability) {
  return quantile(complement(boost::math::students_t(degrees_of_freedom), probability));
}

}  // namespace backbook
