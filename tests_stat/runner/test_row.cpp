#include "rngscope/tests_stat/runner/test_row.hpp"

#include <bit>

#include "rngscope/tests_stat/kernels/packed_bits.hpp"

namespace rngscope {
namespace {

constexpr WordLayout kPackedLayout{.width = 32, .bits = 32};

class FieldStream final : public StreamingTest {
 public:
  FieldStream(Field field, const WordLayout& layout, std::unique_ptr<StreamingTest> inner)
      : field_{field}, shrinkage_{layout.width / field.bits}, inner_{std::move(inner)} {}

  [[nodiscard]] std::uint64_t minimum_bytes() const override {
    return inner_->minimum_bytes() * static_cast<std::uint64_t>(shrinkage_);
  }
  void consume(const Block& block) override {
    pack_field(block, field_, packed_);
    const auto packed = std::as_bytes(std::span{packed_});
    inner_->consume({packed.first(packed.size() / 4 * 4), kPackedLayout});
  }
  [[nodiscard]] bool satisfied() const override { return inner_->satisfied(); }
  void finish() override { inner_->finish(); }
  [[nodiscard]] std::vector<Statistic> statistics() override { return inner_->statistics(); }
  void fields(Archive& archive) override { archive(*inner_); }

 private:
  Field field_;
  int shrinkage_;
  std::unique_ptr<StreamingTest> inner_;
  std::vector<std::uint8_t> packed_;
};

}  // namespace

TestRow on_values(const Source& source, const WordLayout& layout, const ValueRow& row) {
  const Range range = source.range();
  const values::Alphabet alphabet{
      static_cast<std::uint32_t>(range.max - range.min + 1),
      [&source, range](std::uint32_t offset) { return source.name_of(range.min + offset); },
      source.is_rounded()};
  const auto per_byte = std::bit_floor(static_cast<unsigned>(layout.values_per_word + 3) / 4);
  return {row.label,
          row.summary,
          {row.share.one_in == 1 ? 1 : row.share.one_in * per_byte},
          [make = row.make, alphabet](const WordLayout& /*known*/) { return make(alphabet); }};
}

TestRow on_field(Field field, TestRow whole_words) {
  whole_words.make = [field, make_inner = whole_words.make](const WordLayout& layout) {
    return std::make_unique<FieldStream>(field, layout, make_inner(kPackedLayout));
  };
  return whole_words;
}

}  // namespace rngscope
