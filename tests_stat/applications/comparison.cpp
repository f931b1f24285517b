#include "rngscope/tests_stat/applications/comparison.hpp"

#include <algorithm>

#include "rngscope/generators/streams.hpp"

namespace rngscope {
namespace {

class PairedSimulation {
 public:
  PairedSimulation(std::vector<Model> configurations, const Model& whole)
      : configurations_{std::move(configurations)}, shared_(whole.uniforms) {
    for (const Quantity& quantity : whole.quantities) {
      if (quantity.difference_of) differences_.push_back(*quantity.difference_of);
    }
  }

  void operator()(Uniforms& u, std::span<double> outputs) {
    u.fill(shared_);
    std::size_t next = 0;
    for (Model& model : configurations_) {
      Uniforms replay{std::span{shared_}.first(model.uniforms)};
      model.simulate(replay, outputs.subspan(next, model.quantities.size()));
      next += model.quantities.size();
    }
    for (const auto& [first, second] : differences_) {
      outputs[next++] = outputs[second] - outputs[first];
    }
  }

  void fields(Archive& archive) {
    for (Model& model : configurations_) archive(model.simulate);
  }

 private:
  std::vector<Model> configurations_;
  std::vector<double> shared_;
  std::vector<std::pair<std::size_t, std::size_t>> differences_;
};

class SubstreamStarts final : public Source {
 public:
  SubstreamStarts(const Generator& generator, std::size_t words)
      : stream_{generator.clone()}, words_{words} {}

  [[nodiscard]] Range range() const override { return stream_.range(); }
  std::size_t fill(std::span<std::uint64_t> values) override {
    for (auto rest = values; !rest.empty();) {
      if (used_ == words_) {
        stream_.reset_next_substream();
        used_ = 0;
      }
      const std::size_t count = stream_.fill(rest.first(std::min(rest.size(), words_ - used_)));
      used_ += count;
      rest = rest.subspan(count);
    }
    return values.size();
  }

 private:
  RandomStream stream_;
  std::size_t words_;
  std::size_t used_ = 0;
};

}  // namespace

std::unique_ptr<Source> one_substream_each(Source& source, std::size_t uniforms) {
  // A jump costs about the square of the state's size, which rules out the Mersenne Twister.
  constexpr unsigned kLargestPeriodLog2 = 512;
  constexpr std::uint64_t kFewestSubstreams = std::uint64_t{1} << 32;
  const auto* generator = dynamic_cast<const Generator*>(&source);
  const auto plan = generator != nullptr ? generator->stream_plan() : std::nullopt;
  if (!plan || plan->period_log2 > kLargestPeriodLog2 ||
      plan->last_substream() < kFewestSubstreams) {
    return nullptr;
  }
  const int words_each = Uniforms{source}.bits_per_uniform() / source.range().bits();
  return std::make_unique<SubstreamStarts>(*generator, uniforms * words_each);
}

Model on_common_random_numbers(std::vector<Model> configurations) {
  const std::vector<Quantity>& base = configurations.front().quantities;
  Model whole{.reference = configurations.front().reference};
  std::vector<Quantity> differences;
  std::string letter = "A";
  for (const Model& model : configurations) {
    whole.uniforms = std::max(whole.uniforms, model.uniforms);
    whole.warm_up = std::max(whole.warm_up, model.warm_up);
    if (whole.reference.find(model.reference) == std::string::npos) {
      whole.reference += "; " + model.reference;
    }
    for (Quantity quantity : model.quantities) {
      const auto namesake = std::ranges::find(base, quantity.name, &Quantity::name);
      if (letter != "A" && namesake != base.end()) {
        Quantity difference{.name = letter + " - A: " + quantity.name,
                            .tolerance = quantity.tolerance + namesake->tolerance,
                            .judged = false,
                            .difference_of = {{namesake - base.begin(), whole.quantities.size()}}};
        if (quantity.truth && namesake->truth)
          difference.truth = *quantity.truth - *namesake->truth;
        differences.push_back(std::move(difference));
      }
      quantity.name = letter + ": " + quantity.name;
      whole.quantities.push_back(std::move(quantity));
    }
    ++letter.front();
  }
  whole.quantities.insert(whole.quantities.end(), differences.begin(), differences.end());
  whole.simulate = PairedSimulation{std::move(configurations), whole};
  return whole;
}

}  // namespace rngscope
