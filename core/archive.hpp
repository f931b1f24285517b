#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace rngscope {

/// Saves values as bytes, or loads them again, so that one function serves both ways:
///   void fields(Archive& archive) { archive(counts_, words_); }
/// It takes plain data, strings, vectors, optionals, and what has such a member or a function
/// `fields(value, archive)`. The bytes are those of the machine and of the release.
class Archive {
 public:
  /// For saving.
  Archive() = default;
  /// For loading; `saved` must outlive this. Reading past its end throws Error.
  explicit Archive(std::string_view saved) : unread_{saved}, loading_{true} {}

  [[nodiscard]] bool loading() const { return loading_; }
  /// What has been saved.
  [[nodiscard]] std::string& bytes() { return bytes_; }

  template <class... Values>
  void operator()(Values&... values) {
    (visit(values), ...);
  }

 private:
  template <class Value>
  void visit(Value& value) {
    static_assert(!std::is_pointer_v<Value>, "an address means nothing to another process");
    if constexpr (requires { value.fields(*this); }) {
      value.fields(*this);
    } else if constexpr (std::is_trivially_copyable_v<Value>) {
      copy(&value, sizeof value);
    } else if constexpr (requires { value.has_value(); }) {
      bool present = value.has_value();
      visit(present);
      if (loading_) value = present ? Value{std::in_place} : Value{};
      if (present) visit(*value);
    } else if constexpr (requires { value.resize(0); }) {
      value.resize(count(value.size()));
      if constexpr (std::is_arithmetic_v<typename Value::value_type>) {
        copy(value.data(), value.size() * sizeof(typename Value::value_type));
      } else {
        for (auto& item : value) visit(item);
      }
    } else {
      fields(value, *this);
    }
  }

  void copy(void* data, std::size_t size);
  /// Saves the length of a list, or gives the one that was saved.
  [[nodiscard]] std::size_t count(std::size_t items);

  std::string bytes_;
  std::string_view unread_;
  bool loading_ = false;
};

}  // namespace rngscope
