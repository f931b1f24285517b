/* A die with no optional entry that rolls a 7. */
#include <rngscope/plugin.h>
#include <stdlib.h>

static void* create(void) { return malloc(1); }

static size_t fill(void* state, uint64_t* values, size_t count) {
  (void)state;
  for (size_t i = 0; i < count; ++i) values[i] = 7;
  return count;
}

const struct rngscope_plugin* rngscope_plugin_entry(void) {
  static const struct rngscope_plugin plugin = {.abi_version = VERSION,
                                                .name = "die",
                                                .min = 1,
                                                .max = 6,
                                                .create = create,
                                                .destroy = free,
                                                .fill = fill};
  return &plugin;
}
