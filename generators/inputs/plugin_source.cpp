#include "rngscope/generators/inputs/plugin_source.hpp"

#include <dlfcn.h>

#include <algorithm>

#include "rngscope/core/refuse.hpp"
#include "rngscope/core/text.hpp"
#include "rngscope/plugin.h"

namespace rngscope {
namespace {

struct LoadedPlugin {
  std::string label;
  std::shared_ptr<void> library;
  rngscope_plugin calls;
  std::optional<std::uint64_t> seed;
};

class PluginSource final : public Source {
 public:
  PluginSource(LoadedPlugin plugin, void* state)
      : plugin_{std::move(plugin)}, state_{state, plugin_.calls.destroy} {
    if (state == nullptr) refuse("{} failed to create a state", plugin_.label);
  }

  [[nodiscard]] Range range() const override { return {plugin_.calls.min, plugin_.calls.max}; }
  [[nodiscard]] std::string reading() const override {
    return fmt::format("{} from the plugin {}", Source::reading(), excerpt(plugin_.calls.name));
  }
  [[nodiscard]] std::optional<std::uint64_t> seed() const override { return plugin_.seed; }

  std::size_t fill(std::span<std::uint64_t> values) override {
    const std::size_t got = plugin_.calls.fill(state_.get(), values.data(), values.size());
    require_within(range(), values, got, plugin_.label);
    return got;
  }

  bool jump(Distance distance) override {
    return plugin_.calls.jump != nullptr &&
           plugin_.calls.jump(state_.get(), distance.steps, distance.shift) != 0;
  }
  [[nodiscard]] std::optional<StreamLayout> stream_layout() const override {
    if (plugin_.calls.jump == nullptr || plugin_.calls.stream_log2 == 0) return std::nullopt;
    return StreamLayout{plugin_.calls.stream_log2, plugin_.calls.substream_log2};
  }
  std::unique_ptr<Source> split() override {
    if (plugin_.calls.split == nullptr) return nullptr;
    return std::make_unique<PluginSource>(plugin_, plugin_.calls.split(state_.get()));
  }

 private:
  LoadedPlugin plugin_;
  std::unique_ptr<void, void (*)(void*)> state_;
};

rngscope_plugin checked_calls(const rngscope_plugin* calls, const std::string& label) {
  constexpr unsigned kMaxStreamLog2 = 1U << 16;
  if (calls == nullptr) refuse("{}: rngscope_plugin_entry returned NULL", label);
  if (calls->abi_version != RNGSCOPE_PLUGIN_ABI_VERSION) {
    refuse("{} has ABI version {}, not {}; rebuild it with this rngscope's plugin.h", label,
           calls->abi_version, RNGSCOPE_PLUGIN_ABI_VERSION);
  }
  if (calls->name == nullptr || calls->create == nullptr || calls->destroy == nullptr ||
      calls->fill == nullptr) {
    refuse("{} must set name, create, destroy and fill", label);
  }
  if (calls->min >= calls->max) refuse("{} must set min below max", label);
  if (calls->substream_log2 > calls->stream_log2 || calls->stream_log2 > kMaxStreamLog2) {
    refuse("{} must have substream_log2 <= stream_log2 <= {}", label, kMaxStreamLog2);
  }
  return *calls;
}

}  // namespace

void require_within(Range range, std::span<const std::uint64_t> values, std::size_t got,
                    const std::string& label) {
  if (got > values.size())
    refuse("{}: fill returned {} when asked for {} values", label, got, values.size());
  if (range == Range::of_bits(64)) return;
  for (const std::uint64_t value : values.first(got)) {
    if (value - range.min > range.max - range.min) {
      refuse("{} gave {}, outside the range {}..{} that it declares; correct min and max", label,
             value, range.min, range.max);
    }
  }
}

std::unique_ptr<Source> open_plugin(const std::string& path, std::uint64_t seed) {
  if (path.empty()) refuse("plugin needs a path: plugin:PATH.so");
  LoadedPlugin plugin{.label = "plugin " + excerpt(path)};
  // Given a bare name, dlopen would search the system's folders and not this one.
  const std::string located = path.find('/') == std::string::npos ? "./" + path : path;
  void* const library = dlopen(located.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) refuse("cannot load {}: {}", plugin.label, dlerror());
  plugin.library = {library, dlclose};
  const auto entry =
      reinterpret_cast<decltype(&rngscope_plugin_entry)>(dlsym(library, "rngscope_plugin_entry"));
  if (entry == nullptr) {
    refuse("{} does not export rngscope_plugin_entry; see rngscope/plugin.h", plugin.label);
  }
  plugin.calls = checked_calls(entry(), plugin.label);
  void* const state = plugin.calls.create();
  if (state != nullptr && plugin.calls.seed != nullptr) {
    plugin.calls.seed(state, seed);
    plugin.seed = seed;
  }
  return std::make_unique<PluginSource>(std::move(plugin), state);
}

}  // namespace rngscope
