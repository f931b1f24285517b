/* SplitMix64 as an rngscope plugin, with every optional entry.
 *
 *   cc -O2 -shared -fPIC -I include examples/plugin/splitmix.c -o splitmix.so
 *   rngscope test plugin:splitmix.so
 */
#include <rngscope/plugin.h>
#include <stdlib.h>

static const uint64_t kGamma = 0x9e3779b97f4a7c15;

static uint64_t next(uint64_t* state) {
  uint64_t z = *state += kGamma;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

static void* create(void) { return calloc(1, sizeof(uint64_t)); }

static size_t fill(void* state, uint64_t* values, size_t count) {
  uint64_t counter = *(uint64_t*)state;
  for (size_t i = 0; i < count; ++i) values[i] = next(&counter);
  *(uint64_t*)state = counter;
  return count;
}

/* Hashed, or the outputs of nearby seeds would be related. */
static void seed(void* state, uint64_t value) { *(uint64_t*)state = next(&value); }

static int jump(void* state, uint64_t steps, unsigned shift) {
  if (shift < 64) *(uint64_t*)state += (steps << shift) * kGamma; /* The period is 2^64. */
  return 1;
}

static void* split(void* state) {
  void* child = create();
  if (child != NULL) seed(child, next(state));
  return child;
}

const struct rngscope_plugin* rngscope_plugin_entry(void) {
  static const struct rngscope_plugin plugin = {
      .abi_version = RNGSCOPE_PLUGIN_ABI_VERSION,
      .name = "splitmix64",
      .min = 0,
      .max = UINT64_MAX,
      .create = create,
      .destroy = free,
      .fill = fill,
      .seed = seed,
      .jump = jump,
      .split = split,
  };
  return &plugin;
}
