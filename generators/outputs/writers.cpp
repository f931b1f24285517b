#include "rngscope/generators/outputs/writers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>
#include <vector>

#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/generators/engines/generator.hpp"
#include "rngscope/generators/inputs/npy.hpp"
#include "rngscope/generators/outputs/bit_packer.hpp"
#include "rngscope/generators/variates/block_draws.hpp"

namespace rngscope {
namespace {

using Format = DataFormat::Kind;
using Words = std::span<std::uint64_t>;

constexpr std::size_t kBlockValues = 16384;
/// The most characters that one value takes, separator included.
constexpr std::size_t kMaxValueBytes = 48;
constexpr BinaryType kDouble{BinaryType::Kind::real, 8};

char* put_word(char* to, std::uint64_t word, BinaryType type) {
  if (type.big_endian) word = __builtin_bswap64(word << (64 - type.bits()));
  std::memcpy(to, &word, sizeof word);
  return to + type.bytes;
}

char* put_real(char* to, double value, BinaryType type) {
  return put_word(to,
                  type.bytes == 8 ? std::bit_cast<std::uint64_t>(value)
                                  : std::bit_cast<std::uint32_t>(static_cast<float>(value)),
                  type);
}

/// The shortest text that reads back as the same number.
template <class Number>
char* put_decimal(char* to, Number value, char separator = '\n') {
  to = std::to_chars(to, to + kMaxValueBytes - 1, value).ptr;
  *to = separator;
  return to + 1;
}

std::uint64_t required_count(const WriteRequest& request) {
  if (!request.count) refuse("this format starts with the number of values; give --count");
  return *request.count;
}

/// Writes request.count values in blocks. `fill` works like Source::fill, and `put(to, value)`
/// encodes one value and returns its end.
template <class Value, class Fill, class Put>
void write_blocks(const WriteRequest& request, Fill fill, Put put) {
  std::vector<Value> values(kBlockValues);
  std::vector<char> bytes(kBlockValues * kMaxValueBytes);
  for (std::uint64_t left = request.count.value_or(kMaxUInt64); left > 0;) {
    const std::size_t wanted = std::min<std::uint64_t>(left, kBlockValues);
    const std::size_t got = fill(std::span{values}.first(wanted));
    char* to = bytes.data();
    for (const Value value : std::span{values}.first(got)) to = put(to, value);
    if (!request.sink({bytes.data(), to})) return;
    left -= got;
    if (got == wanted) continue;
    if (request.format.kind == Format::npy || request.format.kind == Format::dieharder) {
      refuse("the source ended {} values short of the count in the header; lower --count", left);
    }
    return;
  }
}

/// Writes the source's bits as words of `bits` bits.
template <class Put>
void write_cut(Source& source, int bits, bool low_first, const WriteRequest& request, Put put) {
  BitPacker packer{source};
  const int value_bits = source.range().bits();
  const int group_bits =
      low_first && value_bits > bits && value_bits % bits == 0 ? value_bits : bits;
  std::uint64_t group = 0;
  int left = 0;
  const auto fill = [&](Words words) {
    for (std::size_t i = 0; i < words.size(); ++i, left -= bits) {
      if (left == 0) {
        const auto next = packer.take(group_bits);
        if (!next) return i;
        group = *next;
        left = group_bits;
      }
      words[i] = group >> (group_bits - left) & low_mask(bits);
    }
    return words.size();
  };
  write_blocks<std::uint64_t>(request, fill, put);
}

template <class Put>
void write_whole(Source& source, const WriteRequest& request, Put put) {
  write_blocks<std::uint64_t>(request, [&](Words words) { return source.fill(words); }, put);
}

/// x / m for a generator modulo m, cut (never rounded) to the format's precision.
void write_uniforms(Source& source, BinaryType type, const WriteRequest& request) {
  const Range range = source.range();
  // From outside, a small range that starts at 1 is more likely a die than residues without 0.
  const bool residues = dynamic_cast<Generator*>(&source) != nullptr || range.bits() > 16;
  const std::uint64_t origin = range.min == 1 && residues ? 0 : range.min;
  const int excess = std::max(0, Range{origin, range.max}.bits() - 53);
  const auto size = static_cast<double>(((range.max - origin) >> excess) + 1);
  write_whole(source, request, [=](char* to, std::uint64_t word) {
    const double u = static_cast<double>((word - origin) >> excess) / size;
    return put_real(to, type.bytes == 8 ? u : std::floor(u * 0x1p24) * 0x1p-24, type);
  });
}

void write_binary(Source& source, BinaryType type, const WriteRequest& request) {
  if (type.kind == BinaryType::Kind::real) return write_uniforms(source, type, request);
  const auto put = [type](char* to, std::uint64_t word) { return put_word(to, word, type); };
  const Range range = source.range();
  if (range == Range::of_bits(type.bits()) ||
      (!request.pack && range.max <= low_mask(type.bits()))) {
    return write_whole(source, request, put);
  }
  write_cut(source, type.bits(), type.bytes > 1 && !type.big_endian, request, put);
}

void write_hex(Source& source, const WriteRequest& request) {
  const int digits = (static_cast<int>(std::bit_width(source.range().max)) + 3) / 4;
  write_whole(source, request, [digits](char* to, std::uint64_t word) {
    for (int i = digits - 1; i >= 0; --i) *to++ = "0123456789abcdef"[word >> (4 * i) & 15];
    *to = '\n';
    return to + 1;
  });
}

void write_bits(Source& source, const WriteRequest& request) {
  constexpr std::uint64_t kBitsPerLine = 64;
  std::uint64_t written = 0;
  write_cut(source, 1, false, request, [&](char* to, std::uint64_t bit) {
    *to++ = static_cast<char>('0' + bit);
    ++written;
    if (written % kBitsPerLine == 0 || written == request.count) *to++ = '\n';
    return to;
  });
}

/// The binary type for reals in that format, once any header is out; nothing for text.
std::optional<BinaryType> start_reals(const WriteRequest& request, std::string_view what,
                                      const std::vector<std::uint64_t>& shape) {
  const auto& [kind, type] = request.format;
  if (kind == Format::text) return std::nullopt;
  if (kind == Format::binary && type.kind == BinaryType::Kind::real) return type;
  if (kind != Format::npy)
    refuse("{} can be written as text, f32, f64 or npy; choose one of those", what);
  request.sink(npy_header(kDouble, shape));
  return kDouble;
}

void write_integer_variates(const Law& law, Uniforms& uniforms, const WriteRequest& request) {
  const auto draw = block_draws([&] { return law.sample_integer(uniforms); });
  if (request.format.kind == Format::text) {
    return write_blocks<WideInteger>(request, draw, [](char* to, WideInteger value) {
      if (value < 0) *to++ = '-';
      return put_decimal(to, static_cast<std::uint64_t>(value < 0 ? -value : value));
    });
  }
  BinaryType type = request.format.type;
  if (request.format.kind == Format::npy) {
    using enum BinaryType::Kind;
    type = {law.facts().min < 0 ? signed_integer : unsigned_integer, 8};
    request.sink(npy_header(type, {required_count(request)}));
  }
  const WideInteger size = WideInteger{1} << type.bits();
  const WideInteger lowest = type.kind == BinaryType::Kind::signed_integer ? -size / 2 : 0;
  write_blocks<WideInteger>(request, draw, [=](char* to, WideInteger value) {
    if (value < lowest || value >= lowest + size) {
      refuse("the variate {} does not fit in {}; choose a wider or signed format, such as i64",
             static_cast<double>(value), type.description());
    }
    return put_word(to, static_cast<std::uint64_t>(value), type);
  });
}

}  // namespace

void write_words(Source& source, const WriteRequest& request) {
  const auto decimal = [](char* to, std::uint64_t word) { return put_decimal(to, word); };
  switch (request.format.kind) {
    case Format::binary:
      return write_binary(source, request.format.type, request);
    case Format::text:
      return write_whole(source, request, decimal);
    case Format::hex:
      return write_hex(source, request);
    case Format::bits:
      return write_bits(source, request);
    case Format::dieharder:
      // dieharder takes every value as 32 random bits, whatever numbit says.
      request.sink(fmt::format("# rngscope generate\ntype: d\ncount: {}\nnumbit: 32\n",
                               required_count(request)));
      return write_cut(source, 32, true, request, decimal);
    case Format::npy: {
      const BinaryType type{.bytes = source.range().max >> 32 == 0 ? 4 : 8};
      request.sink(npy_header(type, {required_count(request)}));
      return write_binary(source, type, request);
    }
  }
}

void write_variates(const Law& law, Source& source, const WriteRequest& request) {
  Uniforms uniforms{source};
  const auto& [kind, stored] = request.format;
  const bool holds_integers = kind == Format::text || kind == Format::npy ||
                              (kind == Format::binary && stored.kind != BinaryType::Kind::real);
  if (law.facts().integer && holds_integers) return write_integer_variates(law, uniforms, request);
  const auto type =
      start_reals(request, "these variates", {kind == Format::npy ? required_count(request) : 0});
  // Rounding to single precision must not reach an end that the law excludes.
  const double ceiling = type && type->bytes == 4 && law.facts().excludes_max
                             ? std::nextafter(static_cast<float>(law.facts().max), -HUGE_VALF)
                             : HUGE_VAL;
  write_blocks<double>(
      request, block_draws([&] { return law.sample(uniforms); }), [&](char* to, double value) {
        return type ? put_real(to, std::min(value, ceiling), *type) : put_decimal(to, value);
      });
}

void write_rows(const RowLaw& law, Source& source, const WriteRequest& request) {
  Uniforms uniforms{source};
  std::vector<double> row(width_of(law));
  if (!word_of_row(law, row).empty() && request.format.kind != Format::text)
    refuse("words can be written as text only; leave out --format");
  const auto type =
      start_reals(request, "rows",
                  {request.format.kind == Format::npy ? required_count(request) : 0, row.size()});
  const bool are_counts = std::holds_alternative<PermutationLaw>(law) ||
                          std::holds_alternative<SubsetLaw>(law) ||
                          std::holds_alternative<MultinomialLaw>(law);
  std::string bytes;
  std::array<char, kMaxValueBytes> cell{};
  for (std::uint64_t left = request.count.value_or(kMaxUInt64); left > 0; --left) {
    try {
      draw_row(law, uniforms, row);
    } catch (const EndOfUniforms&) {
      break;
    }
    const std::string word = word_of_row(law, row);
    if (!word.empty()) bytes += word + '\n';
    for (std::size_t i = 0; word.empty() && i < row.size(); ++i) {
      const char end = i + 1 == row.size() ? '\n' : request.separator;
      bytes.append(cell.data(),
                   type         ? put_real(cell.data(), row[i], *type)
                   : are_counts ? put_decimal(cell.data(), static_cast<std::uint64_t>(row[i]), end)
                                : put_decimal(cell.data(), row[i], end));
    }
    if (bytes.size() >= kBlockValues && !request.sink(std::exchange(bytes, {}))) return;
  }
  request.sink(bytes);
}

void write_points(const PointSet& points, const WriteRequest& request) {
  const std::uint64_t count = request.count.value_or(points.size());
  if (count > points.size()) {
    refuse("--count: the set has only {} points; lower the count or raise n", points.size());
  }
  const std::size_t dimension = points.dimension();
  const auto type = start_reals(request, "points", {count, dimension});
  const double ceiling = type && type->bytes == 4 ? 1 - 0x1p-24 : 1;
  const std::size_t block_points = std::max<std::size_t>(1, kBlockValues / dimension);
  std::vector<double> rows;
  std::vector<char> bytes(block_points * dimension * kMaxValueBytes);
  for (std::uint64_t first = 0; first < count; first += block_points) {
    rows.resize(std::min<std::uint64_t>(block_points, count - first) * dimension);
    points.fill(first, rows);
    char* to = bytes.data();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      to = type ? put_real(to, std::min(rows[i], ceiling), *type)
                : put_decimal(to, rows[i], (i + 1) % dimension == 0 ? '\n' : request.separator);
    }
    if (!request.sink({bytes.data(), to})) return;
  }
}

}  // namespace rngscope
