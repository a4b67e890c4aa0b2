// Whether two independent samples could come from one distribution, judged from their rows of summary.csv.
#pragma once

namespace backbook::analysis {

struct SampleMean {
  double count, std_error;
};

/// The standard error of the gap between two means: the larger of Welch's and the pooled one. Pooling matters
/// for a rare event, which a small sample may miss altogether and so report with no error.
double error_of_gap(const SampleMean& a, const SampleMean& b);

/// The standard error of the gap between the shares of paths on which a metric is defined.
double error_of_shares(double count_a, double paths_a, double count_b, double paths_b);

/// How far apart two percentile levels (as shares) must be before one sample's lower percentile should not
/// exceed the other's higher one. The rank of a given value in a sample is binomial, whatever the
/// distribution.
double rank_margin(double lower_level, double higher_level, double count_a, double count_b, double sigmas);

/// The chance that a normal variable lies more than `sigmas` standard deviations from its mean.
double chance_beyond(double sigmas);

}  // namespace backbook::analysis
