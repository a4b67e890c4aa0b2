#pragma once

namespace backbook {

/// The value that Student's t exceeds with the given probability.
double student_upper_quantile(double degrees_of_freedom, double probability);

}  // namespace backbook
