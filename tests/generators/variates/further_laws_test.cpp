#include <gtest/gtest.h>

#include <cmath>

#include "rngscope/generators/variates/laws.hpp"

namespace rngscope {
namespace {

struct LawPoint {
  const char* law;
  double x;
  double cdf;
  double survival;
  double density;
};

/// From SciPy 1.10. The mass of the Poisson law of mean 1e12 is from Stirling's series in 50
/// digits.
constexpr LawPoint kLawPoints[] = {
    {"laplace:location=1,scale=2", -40, 6.250764332e-10, 0.9999999994, 3.125382166e-10},
    {"laplace:location=1,scale=2", 2, 0.6967346701, 0.3032653299, 0.1516326649},
    {"logistic:location=1,scale=2", 0, 0.3775406688, 0.6224593312, 0.1175018561},
    {"logistic:location=1,scale=2", 60, 1, 1.542811203e-13, 7.714056016e-14},
    {"pareto:shape=2.5,scale=3", 4, 0.5128607104, 0.4871392896, 0.304462056},
    {"pareto:shape=2.5,scale=3", 1e6, 1, 1.558845727e-14, 3.897114317e-20},
    {"lomax:c=2,scale=3", 1, 0.4375, 0.5625, 0.28125},
    {"triang:c=0.3,loc=1,scale=2", 1.5, 0.2083333333, 0.7916666667, 0.8333333333},
    {"triang:c=0.3,loc=1,scale=2", 2.5, 0.9107142857, 0.08928571429, 0.3571428571},
    {"f:df1=3,df2=7", 1e-06, 1.524168905e-09, 0.9999999985, 0.002286251398},
    {"f:df1=3,df2=7", 500, 0.9999999841, 1.587387092e-08, 1.10543664e-10},
    {"von-mises:mu=0,kappa=4", -1, 0.0332258209, 0.9667741791, 0.1222556862},
    {"von-mises:mu=0,kappa=4", 0.3, 0.7175888634, 0.2824111366, 0.6430685792},
    {"hypergeometric:total=100,good=50,n=49", 12, 4.855325248e-07, 0.9999995145, 4.355333176e-07},
    {"hypergeometric:total=100,good=50,n=49", 27, 0.8850488749, 0.1149511251, 0.09694186549},
    {"negative-binomial:r=2.5,p=0.2", 3, 0.1638590614, 0.8361409386, 0.06010550724},
    {"negative-binomial:r=2.5,p=0.2", 120, 0.9999999998, 1.794089829e-10, 4.219466483e-11},
    {"zipf:a=1.5", 2, 0.5181312828, 0.4818687172, 0.1353378988},
    {"zipf:a=1.5", 5000, 0.9891735094, 0.01082649058, 1.08270319e-06},
    {"zipf:a=0.8,n=2000", 1500, 0.9306436994, 0.06935630064, 0.0001561811384},
    {"poisson:mu=3,loc=-5", -2, 0.6472318888, 0.3527681112, 0.2240418077},
    {"poisson:mean=1e12", 1000002000000, 0.9772498681, 0.02275013195, 5.399098451e-08},
};

TEST(FurtherLaws, AgreeWithSciPy) {
  for (const LawPoint& point : kLawPoints) {
    SCOPED_TRACE(::testing::Message{} << point.law << " at " << point.x);
    const auto law = make_law(point.law);
    EXPECT_NEAR(law->cdf(point.x) / point.cdf, 1, 1e-7);
    EXPECT_NEAR(law->survival(point.x) / point.survival, 1, 1e-7);
    EXPECT_NEAR(law->density(point.x) / point.density, 1, 1e-7);
  }
}

TEST(FurtherLaws, QuantilesInvertSciPysDistributionFunctions) {
  for (const LawPoint& point : kLawPoints) {
    if (point.survival < 1e-3) continue;  // Ten digits of the cdf no longer fix the point.
    const auto law = make_law(point.law);
    if (law->facts().discrete) {
      EXPECT_EQ(law->quantile(point.cdf - point.density / 2), point.x) << point.law;
    } else {
      EXPECT_NEAR(law->quantile(point.cdf), point.x, 1e-6 * (1 + std::abs(point.x))) << point.law;
    }
  }
}

}  // namespace
}  // namespace rngscope
