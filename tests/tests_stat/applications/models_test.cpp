#include <bit>
#include <cmath>
#include <string>
#include <vector>

#include "rngscope/analysis/estimators/output_analysis.hpp"
#include "rngscope/generators/registry.hpp"
#include "rngscope/tests_stat/applications/selection.hpp"
#include "rngscope/tests_stat/applications/validate.hpp"
#include "support/refusal.hpp"

namespace rngscope {
namespace {

Model model_of(const std::string& spec) { return plan_models({&spec, 1}).front().model; }

/// outputs[quantity][replication], on a good generator.
std::vector<std::vector<double>> outputs_of(const Model& model, std::size_t replications) {
  const auto source = make_generator("sfc64", 1);
  Uniforms uniforms{*source};
  std::vector<std::vector<double>> outputs(model.quantities.size());
  std::vector<double> row(outputs.size());
  for (std::size_t i = 0; i < model.warm_up + replications; ++i) {
    const std::uint64_t before = uniforms.used();
    model.simulate(uniforms, row);
    EXPECT_LE(uniforms.used() - before, model.uniforms);
    for (std::size_t j = 0; j < row.size() && i >= model.warm_up; ++j) outputs[j].push_back(row[j]);
  }
  return outputs;
}

struct Reference {
  std::string spec;
  std::size_t quantity;
  double truth;
  double variance = 0;  ///< 0 if the model gives none.
};

// From closed forms, and from quadratures in multiple precision, made outside this project's code.
TEST(Models, ComputeTheReferenceValues) {
  const std::vector<Reference> references{
      {"pi4:method=hit-or-miss", 0, 0.785398163397, 0.168547888329},
      {"pi4:method=mean", 0, 0.785398163397, 0.0498163915986},
      {"pi4:method=importance", 0, 0.785398163397, 0.00988436409678},
      {"pi4:method=stratified", 0, 0.785398163397, 0.000390286950019 + 0.00986090938791 / 5},
      {"pi4:method=control", 0, 0.785398163397, 0.0178783818105},
      {"pi4:method=antithetic", 0, 0.785398163397, 0.00685786540575},
      {"buffon:length=0.5", 0, 0.318309886184},
      {"integral:f=cosine", 0, 0.636619772368, 0.0947152654306},
      {"integral:f=cosine,method=importance", 0, 0.636619772368, 0.000990830940186},
      {"integral:f=cubic-gauss", 0, 0.999998987183, 1.15413569913},
      {"integral:f=cubic-gauss,method=importance", 0, 0.999998987183, 0.249992882149},
      {"integral:f=normal", 0, 0.477249868052, 0.0530077905429},
      {"reliability:q=0.01", 0, 0.0002019502},
      {"reliability:graph=dodecahedron,q=0.01", 0, 2.06189109833e-06},
      {"reliability:graph=dodecahedron,q=0.01", 1, 2.03010331694e-05},
      {"collisions", 0, 7.875174472518714, 7.467384839994245},
      {"collisions:arrivals=poisson", 0, 7.894391523232095, 8.099376335015698},
      {"mm1:lambda=0.8", 2, 4, 24},
      {"mms", 2, 0.444444444444, 0.691358024691},
      {"european", 0, 21.792604212866866, 1696.602100932309},
      {"asian:d=2", 0, 17.09575949842171, 935.2128653844018},
      {"asian:d=12", 0, 13.121994024445238, 515.5639670476116},
      {"asian:d=12,average=geometric", 0, 11.936611363219296, 433.0196471885738},
      {"mixed-logit", 1, 0.0939209395349, 0.0085588661704},
      {"exp-tail", 0, 0.0183156388887, 0.00172981217799},
      {"two-normals", 0, 0.0742368241348, 0.00275151305549},
      {"two-normals:method=crude", 0, 0.0742368241348, 0.120922938999},
      {"ruin:c=3", 0, 2.22549186358e-15, 6.19101754356e-31},
      {"ruin:c=10", 0, 3.60970277569e-36, 2.31643628957e-71},
      {"renewal:gaps=uniform,t=1", 0, 1.71828182846, 0.765789386446},
      {"renewal:gaps=uniform,t=2", 0, 3.67077427047},
      {"renewal:t=5", 0, 2.25001134998, 1.31238650005},
      {"age-replacement", 0, 4.3567768595},
  };
  for (const auto& [spec, index, truth, variance] : references) {
    const Quantity quantity = model_of(spec).quantities.at(index);
    EXPECT_NEAR(*quantity.truth / truth, 1, 1e-9) << spec;
    if (variance > 0) {
      EXPECT_NEAR(*quantity.variance / variance, 1, 1e-8) << spec;
    }
  }
  EXPECT_NEAR(model_of("asian:d=12").quantities[0].law->probabilities[0], 0.5353582082, 1e-9);
  // The first cell holds the counts below 0, so this is P[7 collisions], which Poisson(8) has at
  // 0.1396.
  EXPECT_NEAR(model_of("collisions").quantities[0].law->probabilities[8], 0.1446676008, 1e-9);
}

TEST(Models, IsingAgreesWithEnumeration) {
  for (const double coupling : {0.43, 0.5}) {
    double weights = 0;
    double sum = 0;
    double squares = 0;
    for (unsigned spins = 0; spins < 1U << 16; ++spins) {
      const unsigned right = (spins >> 1 & 0x7777) | (spins << 3 & 0x8888);
      const unsigned below = (spins >> 4 | spins << 12) & 0xffff;
      const double energy = 2 * (std::popcount(spins ^ right) + std::popcount(spins ^ below)) - 32;
      const double weight = std::exp(-coupling * energy);
      weights += weight;
      sum += weight * energy;
      squares += weight * energy * energy;
    }
    const double mean = sum / weights;
    const Model model = model_of("ising:size=4,coupling=" + std::to_string(coupling));
    EXPECT_NEAR(*model.quantities[0].truth, mean / 16, 1e-10);
    EXPECT_NEAR(*model.quantities[1].truth,
                coupling * coupling * (squares / weights - mean * mean) / 16, 1e-9);
  }
}

TEST(Models, AsianAverageOnAKorobovLatticeMatchesTheDirectSum) {
  const Model model = model_of("asian:d=12");
  Tally payoffs;
  for (int i = 1; i < 101; ++i) {
    std::vector<double> point(12);
    for (int j = 0, x = i; j < 12; ++j, x = x * 12 % 101) point[j] = x / 101.0;
    Uniforms coordinates{point};
    double payoff = 0;
    model.simulate(coordinates, {&payoff, 1});
    payoffs.add(payoff);
  }
  EXPECT_NEAR(payoffs.mean(), 12.504381301640835, 1e-10);
}

// The null law of each mean rests on these three.
TEST(Models, StayWithinTheirUniformsAndSkewnessAndForgetThePreviousReplication) {
  const std::size_t budget = 2'000'000;
  for (const PlannedModel& plan : plan_models({})) {
    const std::size_t count = std::clamp<std::size_t>(budget / plan.model.uniforms, 200, 50'000);
    const auto outputs = outputs_of(plan.model, count);
    const double noise = 1 / std::sqrt(static_cast<double>(count));
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      const Quantity& quantity = plan.model.quantities[i];
      // The large skewnesses are computed exactly, and a sample of this size says little of them.
      if (!quantity.truth || !quantity.judged || quantity.skewness > 6) continue;
      SCOPED_TRACE(plan.label.test + ", " + quantity.name);
      EXPECT_LT(std::abs(Tally{outputs[i]}.skewness()), 1.3 * quantity.skewness + 10 * noise);
      EXPECT_LT(batch_means(outputs[i], {.batches = count}).lag1_correlation, 5 * noise);
    }
  }
}

TEST(Models, AreRightAwayFromTheirDefaults) {
  const auto source = make_generator("sfc64", 2);
  const Report report = validate_generator(
      *source,
      {.alpha = 1e-3,
       .max_bytes = RNGSCOPE_SANITIZED ? 1 << 25 : 1 << 28,
       .only = {"asian:d=5,strike=80,sigma=0.2,maturity=3,rate=0.01", "european:strike=150",
                "mms:servers=5,lambda=9,mu=2,customers=3", "mm1:lambda=1,mu=4,customers=1",
                "collisions:dimensions=2,cells=5,keys=9,arrivals=poisson", "ruin:c=2.5,reserve=5",
                "two-normals:a=2,b=4", "exp-tail:level=60", "renewal:t=0.7", "ising:size=5",
                "age-replacement:limit=0.9,failure=9", "power-plant:limit=0.5,cost=2",
                "mixed-logit:mean1=-2,sd2=2", "logit-fit:draws=32", "reliability:q=0.7",
                "lognormal:sigma=0.4", "discrete:p=1/1/2,values=0.1/0.35/7", "uniform-int:max=2^40",
                "normal:method=box-muller,lower=2"}});
  EXPECT_EQ(report.verdict, Verdict::pass);
  for (const TestResult& result : report.results) {
    EXPECT_NE(result.verdict, Status::fail) << result.test << ": " << result.detail;
  }
}

TEST(Selection, NamesTheCauseOfEachMistake) {
  EXPECT_REFUSED(model_of("asain"), "did you mean 'asian'");
  EXPECT_REFUSED(model_of("asian:strik=90"), "did you mean 'strike'");
  EXPECT_REFUSED(model_of("mm1:lambda=2"), "from 0.01 to 0.99");
  EXPECT_REFUSED(model_of("pi4:n=1"), "from 2 to");
  EXPECT_REFUSED(model_of("bernoulli:p=0"), "nearly all values");
  EXPECT_REFUSED(model_of("geometric:p=1e-5,method=trials"), "one replication may draw");
  EXPECT_REFUSED(plan_models(std::vector<std::string>{"mm1:n=10", "mm1:mu=2,n=20"}),
                 "give it once");
}

}  // namespace
}  // namespace rngscope
