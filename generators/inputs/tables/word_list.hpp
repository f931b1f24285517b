#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "rngscope/generators/inputs/input_source.hpp"
#include "rngscope/generators/inputs/tables/cell_reader.hpp"
#include "rngscope/generators/inputs/tables/json_strings.hpp"
#include "rngscope/generators/source_spec.hpp"

namespace rngscope {

struct WordListRequest {
  std::string what;  ///< For messages: "UUIDs".
  /// Whether a cell may be one of the words, even a faulty one.
  std::function<bool(std::string_view)> resembles;
  bool are_whole_lines = false;  ///< They may hold quotes, commas and the like.
  bool may_have_spaces = false;  ///< As names may.
};

/// Tokens or names in text: one a line, a list, one column of a table, or strings in JSON. They may
/// be secrets, so nothing that this says quotes one.
class WordList {
 public:
  WordList(const SourceSpec& spec, const Opening& opening, const WordListRequest& request);

  [[nodiscard]] const std::string& name() const { return text_->name(); }
  [[nodiscard]] const std::string& reading() const { return reading_; }
  [[nodiscard]] std::optional<std::uint64_t> seed() const { return seed_; }
  /// Some of the first words, but no header.
  [[nodiscard]] const std::vector<std::string_view>& sample() const { return sample_; }

  /// Valid until the next call; absent at the end.
  [[nodiscard]] std::optional<std::string_view> next();
  /// Whether the word just given was the last, and so may have been cut short.
  [[nodiscard]] bool was_last() const {
    return !json_ && next_ == cells_.size() && text_->was_last_line();
  }

 private:
  void sample_json(const Opening& opening, const WordListRequest& request);
  void sample_cells(const Opening& opening, const WordListRequest& request);
  void choose_column(const Opening& opening, const WordListRequest& request);
  [[nodiscard]] std::size_t header_rows(const WordListRequest& request) const;
  void narrow(Fields& cells) const;

  std::optional<CellReader> text_;
  std::string reading_;
  std::optional<std::uint64_t> seed_;
  std::optional<std::size_t> column_;  ///< Absent if every cell is a word.
  bool joins_cells_ = false;           ///< A line is a word, which has spaces.
  bool are_bare_lines_ = false;        ///< Nothing need be stripped from a line but its end.
  std::optional<JsonStrings> json_;
  std::string key_;  ///< Of the words, in JSON.
  std::vector<std::string> sampled_strings_;
  std::vector<std::string_view> sample_;
  Fields cells_;
  std::size_t next_ = 0;
};

}  // namespace rngscope
