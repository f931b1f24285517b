#pragma once

#include <random>
#include <utility>

#include "rngscope/generators/source.hpp"

namespace rngscope {

/// Any C++ UniformRandomBitGenerator as a Source, judged on the range that it declares.
template <std::uniform_random_bit_generator Engine>
class EngineSource final : public Source {
  static_assert(sizeof(Engine::max()) <= sizeof(std::uint64_t), "outputs have at most 64 bits");

 public:
  explicit EngineSource(Engine engine) : engine_{std::move(engine)} {}

  [[nodiscard]] Range range() const override { return {Engine::min(), Engine::max()}; }
  std::size_t fill(std::span<std::uint64_t> values) override { return generate(values); }
  std::size_t fill32(std::span<std::uint32_t> values) override { return generate(values); }

 private:
  template <class Word>
  std::size_t generate(std::span<Word> values) {
    for (Word& value : values) value = static_cast<Word>(engine_());
    return values.size();
  }

  Engine engine_;
};

}  // namespace rngscope
