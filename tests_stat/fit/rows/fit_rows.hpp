#pragma once

#include "rngscope/generators/inputs/tables/word_list.hpp"
#include "rngscope/generators/laws/row_laws.hpp"
#include "rngscope/tests_stat/fit/fit.hpp"

/// `fit` for laws of rows and words. Each fills the report as fit_reals() does, and by default
/// reads 2^28 numbers or letters, or 2^24 numbers of vectors.
namespace rngscope {

/// `read` gives rows one after another, as draw_row() makes them. For a law of items they are
/// places in `item_names`, if there are any.
[[nodiscard]] Report fit_rows(const RowLaw& law, const BlockReader<double>& read,
                              const FitOptions& options,
                              const std::vector<std::string>& item_names = {});

/// Whether the law's draws are words in text.
[[nodiscard]] bool is_of_words(const RowLaw& law);
/// No part of the report, and no Error, holds one of them.
[[nodiscard]] Report fit_words(const RowLaw& law, const SourceSpec& source, const Opening& opening,
                               const FitOptions& options);

}  // namespace rngscope
