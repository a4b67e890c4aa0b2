#include "market/curve/correlation.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "market/curve/matrices.hpp"
#include "scratch_file.hpp"

namespace backbook {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using Matrix = std::vector<double>;

Matrix correlation_from(std::string_view text, std::vector<std::string>* notes = nullptr) {
  const ScratchFile file(text);
  std::vector<std::string> unwanted;
  return read_correlation({file.path()}, {"a", "b", "c"}, notes != nullptr,
                          notes != nullptr ? *notes : unwanted);
}

/// A A' for an n x width matrix.
Matrix times_transpose(const Matrix& a, std::size_t n) {
  const std::size_t width = a.size() / n;
  Matrix product(n * n);
  for (std::size_t cell = 0; cell < n * n; ++cell) {
    for (std::size_t k = 0; k < width; ++k)
      product[cell] += a[cell / n * width + k] * a[cell % n * width + k];
  }
  return product;
}

TEST(Correlation, IsMatchedByNameInAnyShape) {
  for (const char* text :
       {"factor,a,b,c\na,1,.1,.2\nb,.1,1,.3\nc,.2,.3,1\n", "factor,a,b,c\na,1\nb,.1,1\nc,.2,.3,1\n",
        "factor,a,b,c\na,,10%,20%\nb,,,30%\nc\n", ",a,b,c\na,1\nb,.1,1\nc,.2,.3,1\n",
        "C,other,factor,b,a\n.3,9,B,1,.1\n9,9,other,9,9\n.2,9,a,.1,1\n1,9,c,.3,.2\n"}) {
    EXPECT_EQ(correlation_from(text), (Matrix{1, .1, .2, .1, 1, .3, .2, .3, 1})) << text;
  }
  EXPECT_EQ(correlation_from("factor,a,b,c\na,1\nb,1,1\nc,-1,-1,1\n"),
            (Matrix{1, 1, -1, 1, 1, -1, -1, -1, 1}));
}

TEST(Correlation, FaultsAreNamed) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {"a,1,.5\nb,.1,1\nc,0,0,1", "(b, a) is 0.1, but (a, b) in row 2 is 0.5"},
           {"a,1\nb,1,1\nc,0,1,1", "smallest eigenvalue is -0.4142"},  // 1 - sqrt(2)
           {"a,1\nb,,1\nc,0,0,1", "b and a is empty"},
           {"a,1\nb,0,1", "no row for the factor 'c'"},
           {"a,1\nb,0,1\nb,0,1\nc,0,0,1", "'b' is in row 3 too"},
           {"a,1\nb,0,.9\nc,0,0,1", "0.9 is on the diagonal"},
           {"a,1\nb,50,1\nc,0,0,1", ":3: a: 50 is out of range"}}) {
    EXPECT_THAT([&] { correlation_from("factor,a,b,c\n" + fault.first); },
                testing::ThrowsMessage<InputError>(HasSubstr(fault.second)));
  }
}

TEST(Correlation, MoreFactorsThanTheLimitAreRefused) {
  std::vector<std::string> notes;
  EXPECT_THAT([&] { read_correlation({}, std::vector<std::string>(201), false, notes); },
              testing::ThrowsMessage<InputError>(HasSubstr("limit of 200")));
}

TEST(Correlation, RepairGivesTheNearestMatrix) {
  // Derived: by symmetry the answer has x, x and y off the diagonal, and it is singular, so y = 2x^2 - 1.
  // Minimising 2 (1 - x)^2 + y^2 then gives 4x^3 - x - 1 = 0.
  std::vector<std::string> notes;
  const Matrix nearest = correlation_from("factor,a,b,c\na,1\nb,1,1\nc,0,1,1\n", &notes);
  const double x = nearest[1], y = 2 * x * x - 1;
  EXPECT_NEAR(4 * x * x * x - x - 1, 0, 1e-8);
  EXPECT_THAT(nearest, Pointwise(DoubleNear(1e-9), Matrix{1, x, y, x, 1, x, y, x, 1}));
  EXPECT_GT(smallest_eigenvalue(nearest, 3), -1e-14);
  EXPECT_THAT(notes, testing::ElementsAre(HasSubstr("largest change is 0.2393")));
}

TEST(Correlation, RepairAveragesTheSidesAndLeavesAValidMatrixAlone) {
  std::vector<std::string> notes;
  EXPECT_EQ(correlation_from("factor,a,b,c\na,1\nb,.1,1\nc,0,0,1\n", &notes)[1], 0.1);
  EXPECT_TRUE(notes.empty());
  EXPECT_DOUBLE_EQ(correlation_from("factor,a,b,c\na,1,.5\nb,.1,1\nc,0,0,1\n", &notes)[1], 0.3);
  EXPECT_THAT(notes, testing::ElementsAre(HasSubstr("largest change is 0.2,")));
}

TEST(Cholesky, DeterminedAndConstantFactorsGetNoDrawOfTheirOwn) {
  EXPECT_THAT(cholesky({4, 2, 0, 2, 1, 0, 0, 0, 9}, 3),
              Pointwise(DoubleNear(1e-14), Matrix{2, 0, 0, 1, 0, 0, 0, 0, 3}));
  EXPECT_THAT(cholesky({4, 0, 2, 0, 0, 0, 2, 0, 2}, 3),
              Pointwise(DoubleNear(1e-14), Matrix{2, 0, 0, 0, 0, 0, 1, 0, 1}));
  EXPECT_EQ(cholesky({0, 0, 0, 0}, 2), Matrix(4));
}

TEST(Cholesky, ReproducesCovariancesOfAnyRankAndScale) {
  std::mt19937_64 engine(1);
  std::normal_distribution<double> normal;
  constexpr std::size_t n = 12;
  for (std::size_t trial = 0; trial < 90; ++trial) {
    const std::size_t rank = 1 + trial % 15;
    Matrix loadings(n * rank);
    for (std::size_t i = 0; i < loadings.size(); ++i)
      loadings[i] = normal(engine) * std::pow(0.1, i / rank / 3);
    // The second factor is all but the first, which is where the plain recursion loses its accuracy.
    for (std::size_t k = 0; k < rank; ++k)
      loadings[rank + k] = loadings[k] + std::pow(0.1, trial % 11) * loadings[rank + k];
    const Matrix covariance = times_transpose(loadings, n), lower = cholesky(covariance, n);
    const Matrix product = times_transpose(lower, n);
    for (std::size_t cell = 0; cell < n * n; ++cell) {
      const std::size_t i = cell / n, j = cell % n;
      ASSERT_NEAR(product[cell], covariance[cell],
                  1e-10 * std::sqrt(covariance[i * n + i] * covariance[j * n + j]))
          << trial;
      ASSERT_TRUE(j <= i || lower[cell] == 0);
    }
  }
}

}  // namespace
}  // namespace backbook
