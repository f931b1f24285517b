#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace rngscope {

/// Undoes the rounding of reals in [0, 1] to decimals.
///
/// A decimal stands for a cell of reals. If the source had few bits, the cells hold uneven numbers
/// of its values: 16 or 17 for 24 bits at six decimals. With F the source's distribution function,
/// a uniform point between F at the two ends of the cell is exactly uniform. F is learned as the
/// data come, from a list of the usual sources: one is adopted once it explains the counts of the
/// cells clearly better than a continuous source, which is before a test could see them.
class DecimalCells {
 public:
  /// `is_significant`: smaller values have more decimals, as with %g.
  DecimalCells(int places, bool is_significant);

  /// Call it on every value, in order, before its place is asked.
  void observe(std::span<const double> values);

  /// Whether x can be taken as it is, since its cell is like every other.
  [[nodiscard]] bool is_even(double x) const { return !adopted_ && (!is_significant_ || x > 0.1); }
  /// The point of x's cell at `fraction`, which is in [0, 1).
  [[nodiscard]] double place(double x, double fraction) const;
  [[nodiscard]] std::optional<std::string> note() const;

 private:
  /// The values (k + offset) / divisor for k below `count`, or any real if that is 0. They are then
  /// rounded or cut to `precision` significant bits, unless that is 0.
  struct Origin {
    double count = 0;
    double divisor = 0;
    double offset = 0;
    int precision = 0;
    bool is_cut = false;
    bool ties_go_up = false;  ///< As in Java and C#; printf takes them to the even digit.
    double log_ratio = 0;  ///< Of its likelihood to that of a continuous source, at the last look.

    /// The probability of printing below the decimal `digits` / `scale`.
    [[nodiscard]] double below(double digits, double scale) const;
    /// About how much one counted value adds to the log-likelihood ratio.
    [[nodiscard]] double information(double scale) const;
  };

  [[nodiscard]] static std::vector<Origin> usual_origins();
  [[nodiscard]] double log_likelihood_ratio(const Origin& origin) const;
  void choose();

  double scale_;
  bool is_significant_;
  std::uint64_t stride_ = 1;  ///< One cell in so many is counted.
  std::vector<std::int64_t> counts_;
  std::uint64_t observed_ = 0;
  std::uint64_t next_look_ = 0;
  std::vector<Origin> origins_ = usual_origins();  ///< Those not yet refuted.
  std::optional<Origin> adopted_;
};

}  // namespace rngscope
