#include "rngscope/generators/inputs/npy.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <numeric>

#include "rngscope/core/integers.hpp"
#include "rngscope/core/numbers.hpp"
#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/generators/inputs/binary.hpp"
#include "rngscope/generators/inputs/columns.hpp"
#include "rngscope/generators/inputs/permutation_rows.hpp"

namespace rngscope {
namespace {

constexpr std::size_t kMaxHeaderBytes = 64 * kKiB;
constexpr std::size_t kMaxDimensions = 64;
constexpr std::uint64_t kMaxElements = std::uint64_t{1} << 56;
/// Rows are put in order, or reduced to a column, in blocks of about this size.
constexpr std::uint64_t kBlockBytes = 8 * kMiB;
constexpr std::uint64_t kMaxRowBytes = 64 * kMiB;

struct NpyHeader {
  BinaryType type;
  std::vector<std::uint64_t> shape;
  bool fortran_order = false;
  std::uint64_t data_offset = 0;
};

[[noreturn]] void refuse_header(const ByteStream& stream) {
  refuse("{} has no valid .npy header; write it again with numpy.save", stream.name());
}

/// The text of the header dictionary from the value of `key` on.
std::string_view value_of(std::string_view header, std::string_view key, const ByteStream& stream) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) refuse_header(stream);
  return trim(header.substr(colon + 1));
}

BinaryType parse_type(std::string_view value, const ByteStream& stream) {
  const std::string_view code = value.substr(0, value.find_first_of("'\"]", 1) + 1);
  if (code.size() == 5 && std::string_view{"<>|="}.find(code[1]) != std::string_view::npos) {
    using enum BinaryType::Kind;
    const int bytes = code[3] - '0';
    const bool big_endian = code[1] == '>';
    if (code[2] == 'b' && bytes == 1) return {boolean, 1};
    if (bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8) {
      if (code[2] == 'u') return {unsigned_integer, bytes, big_endian};
      if (code[2] == 'i') return {signed_integer, bytes, big_endian};
      if (code[2] == 'f' && bytes > 1) return {real, bytes, big_endian};
    }
  }
  refuse("{} holds {}, not plain numbers; convert it with astype(numpy.uint64) or astype(float)",
         stream.name(),
         code.find("|O") == 1 ? "Python objects"
         : code.starts_with('[')
             ? "records"
             : "the type " +
                   excerpt(code.substr(std::min<std::size_t>(1, code.size()), code.size() - 2)));
}

std::vector<std::uint64_t> parse_shape(std::string_view value, const ByteStream& stream) {
  const std::size_t close = value.find(')');
  if (!value.starts_with('(') || close == std::string_view::npos) refuse_header(stream);
  std::vector<std::uint64_t> shape;
  UInt128 elements = 1;
  for (std::string_view item : split(value.substr(1, close - 1), ',')) {
    item = trim(item);
    if (item.empty()) continue;
    std::uint64_t extent = 0;
    const bool valid = std::from_chars(item.begin(), item.end(), extent).ec == std::errc{};
    elements *= std::max<std::uint64_t>(extent, 1);
    if (!valid || elements > kMaxElements || shape.size() == kMaxDimensions) refuse_header(stream);
    shape.push_back(extent);
  }
  return shape;
}

NpyHeader read_header(ByteStream& stream) {
  const std::string_view start = stream.peek(12);
  if (start.size() < 12 || !start.starts_with(kNpyMagic) || start[6] < 1 || start[6] > 3) {
    refuse_header(stream);
  }
  const std::size_t length_bytes = start[6] == 1 ? 2 : 4;
  std::uint32_t length = 0;
  std::memcpy(&length, &start[8], length_bytes);
  if (length > kMaxHeaderBytes) refuse_header(stream);
  stream.skip(8 + length_bytes);
  const std::string_view text = stream.peek(length);
  if (text.size() < length) refuse_header(stream);
  stream.skip(length);
  return {parse_type(value_of(text, "descr", stream), stream),
          parse_shape(value_of(text, "shape", stream), stream),
          value_of(text, "fortran_order", stream).starts_with("True"), 8 + length_bytes + length};
}

/// The array as rows (the first axis) of cells (all other axes).
class NpyElements final : public ByteStream {
 public:
  NpyElements(std::unique_ptr<ByteStream> file, NpyHeader header,
              std::optional<std::uint64_t> column)
      : ByteStream{file->name(), file->stop()},
        file_{std::move(file)},
        header_{std::move(header)},
        size_{static_cast<std::uint64_t>(header_.type.bytes)},
        column_{column} {
    const auto& shape = header_.shape;
    rows_ = shape.empty() ? 1 : shape[0];
    for (std::size_t axis = 1; axis < shape.size(); ++axis) cells_ *= shape[axis];
    if (cells_ == 0) rows_ = 0;
    header_.fortran_order &=
        std::ranges::count_if(shape, [](auto extent) { return extent > 1; }) > 1;
    remaining_ = rows_ * cells_ * size_;
    if (file_->size() && *file_->size() < header_.data_offset + remaining_) refuse_short();
    if (header_.fortran_order && !file_->size()) {
      refuse("{} is in Fortran order, which cannot be read from a pipe; save it to a file", name());
    }
    if ((header_.fortran_order || column_) && cells_ * size_ > kMaxRowBytes) {
      refuse("{} has rows of more than {}; save array.ravel() or the column by itself", name(),
             format_bytes(kMaxRowBytes));
    }
  }

 private:
  std::size_t read_some(std::span<char> buffer) override {
    if (!header_.fortran_order && !column_) return read_in_file_order(buffer);
    if (served_ == block_.size()) load_block();
    const std::size_t count = block_.copy(buffer.data(), buffer.size(), served_);
    served_ += count;
    return count;
  }

  std::size_t read_in_file_order(std::span<char> buffer) {
    const std::size_t wanted = std::min<std::uint64_t>(buffer.size(), remaining_);
    const std::size_t got = file_->read(buffer.first(wanted));
    if (got < wanted && !stop().requested()) refuse_short();
    remaining_ -= got;
    if (remaining_ == 0 && file_->peek(kNpyMagic.size()) == kNpyMagic) {
      refuse("{} holds several arrays, one after another; save numpy.concatenate of them", name());
    }
    return got;
  }

  void load_block() {
    served_ = 0;
    block_.clear();
    if (next_row_ == rows_ || stop().requested()) return;
    const std::uint64_t row_bytes = cells_ * size_;
    std::uint64_t rows = std::clamp<std::uint64_t>(kBlockBytes / row_bytes, 1, rows_ - next_row_);
    block_.resize(rows * row_bytes);
    if (header_.fortran_order) {
      gather_rows(rows);
    } else {
      rows = read_in_file_order(block_) / row_bytes;
    }
    next_row_ += rows;
    if (!column_) return;
    for (std::uint64_t row = 0; row < rows; ++row) {
      std::memmove(&block_[row * size_], &block_[row * row_bytes + *column_ * size_], size_);
    }
    block_.resize(rows * size_);
  }

  /// In Fortran order, each cell's values over consecutive rows lie together.
  void gather_rows(std::uint64_t rows) {
    std::string run(rows * size_, '\0');
    for (std::uint64_t cell = 0; cell < cells_; ++cell) {
      std::uint64_t stored_cell = 0;
      for (std::uint64_t axis = header_.shape.size() - 1, rest = cell; axis > 0; --axis) {
        stored_cell = stored_cell * header_.shape[axis] + rest % header_.shape[axis];
        rest /= header_.shape[axis];
      }
      const std::uint64_t offset = header_.data_offset + (stored_cell * rows_ + next_row_) * size_;
      if (file_->read_at(offset, run) < run.size()) refuse_short();
      for (std::uint64_t row = 0; row < rows; ++row) {
        std::memcpy(&block_[(row * cells_ + cell) * size_], &run[row * size_], size_);
      }
    }
  }

  [[noreturn]] void refuse_short() const {
    refuse("{} is cut short: its header promises {} values; copy or save it again", name(),
           rows_ * cells_);
  }

  std::unique_ptr<ByteStream> file_;
  NpyHeader header_;
  std::uint64_t size_;
  std::optional<std::uint64_t> column_;
  std::uint64_t rows_ = 0;
  std::uint64_t cells_ = 1;
  std::uint64_t remaining_ = 0;
  std::uint64_t next_row_ = 0;
  std::string block_;
  std::size_t served_ = 0;
};

}  // namespace

NpyArray open_npy(std::unique_ptr<ByteStream> stream, const std::optional<std::string>& column) {
  const NpyHeader header = read_header(*stream);
  std::optional<std::uint64_t> index;
  if (column) {
    if (header.shape.size() != 2)
      refuse("--column: {} is not a matrix; leave it out", stream->name());
    index = parse_unsigned(*column, "--column", 1, header.shape[1]) - 1;
  }
  return {header.type, header.shape,
          std::make_unique<NpyElements>(std::move(stream), header, index)};
}

void require_one_list(const NpyArray& array, bool are_variates) {
  constexpr std::uint64_t kSampledRows = 400;
  constexpr std::uint64_t kWidestTable = 1024;
  constexpr std::uint64_t kWidestDeck = std::uint64_t{1} << 20;
  if (array.shape.size() != 2 || array.shape[1] < 2 || array.shape[1] > kWidestDeck) return;
  const std::uint64_t width = array.shape[1];
  const auto size = static_cast<std::size_t>(array.type.bytes);
  const std::string_view head =
      array.elements->peek((width > kWidestTable ? 2 : kSampledRows) * width * size);
  std::vector<double> cells(head.size() / size);
  for (std::size_t i = 0; i < cells.size(); ++i)
    cells[i] = decode_real(&head[i * size], array.type);
  refuse_permutation_rows(array.elements->name(), cells, width);
  if (width > kWidestTable) return;
  std::vector<std::vector<double>> values(width);
  for (std::size_t i = 0; i < cells.size(); ++i) values[i % width].push_back(cells[i]);
  std::vector<std::size_t> all(width);
  std::iota(all.begin(), all.end(), 0);
  const Columns columns{std::move(values), std::move(all)};
  const std::string& name = array.elements->name();
  if (!are_variates && columns.are_drawn_without_replacement())
    refuse("{}: {}", name, columns.draws_text(""));
  if (!columns.only_counts && (columns.candidates.size() < width || !columns.are_alike())) {
    refuse(
        "{}: the columns differ too much to be one list; test one, as with --column {}, or to test "
        "all save array.ravel()",
        name, columns.candidates[0] + 1);
  }
}

std::string npy_header(BinaryType type, const std::vector<std::uint64_t>& shape) {
  constexpr std::size_t kPreamble = 10;
  constexpr std::size_t kAlignment = 64;
  constexpr std::string_view kKindLetters = "uifb";
  std::string extents;
  for (const std::uint64_t extent : shape) extents += fmt::format("{}, ", extent);
  std::string text = fmt::format(
      "{{'descr': '{}{}{}', 'fortran_order': False, 'shape': ({}), }}", type.big_endian ? '>' : '<',
      kKindLetters[static_cast<std::size_t>(type.kind)], type.bytes, extents);
  text.append(kAlignment - 1 - (kPreamble + text.size()) % kAlignment, ' ').push_back('\n');
  return std::string{kNpyMagic} + '\1' + '\0' + static_cast<char>(text.size() % 256) +
         static_cast<char>(text.size() / 256) + text;
}

}  // namespace rngscope
