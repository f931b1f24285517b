/* The interface between rngscope and a generator in a shared library (`plugin:PATH.so`).
 *
 * The library exports one function, rngscope_plugin_entry. Several states may exist at once, on
 * different threads, but each is used by one thread at a time. */
#ifndef RNGSCOPE_GENERATORS_PLUGIN_H
#define RNGSCOPE_GENERATORS_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#define RNGSCOPE_PLUGIN_ABI_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

struct rngscope_plugin {
  uint32_t abi_version; /* RNGSCOPE_PLUGIN_ABI_VERSION */
  const char* name;
  uint64_t min; /* The values claim to be uniform from min to max, both included. */
  uint64_t max;

  /* Returns a new state, or NULL on failure. */
  void* (*create)(void);
  void (*destroy)(void* state);
  /* Writes the next `count` values and returns how many: fewer only if there are no more. */
  size_t (*fill)(void* state, uint64_t* values, size_t count);

  /* The rest is optional: leave it zero. */

  /* Called once, after create. */
  void (*seed)(void* state, uint64_t seed);
  /* Skips steps * 2^shift values and returns 1; or changes nothing and returns 0. */
  int (*jump)(void* state, uint64_t steps, unsigned shift);
  /* Returns a new state that claims to be independent of this one, or NULL on failure. */
  void* (*split)(void* state);
  /* If streams are made by jumping: they start 2^stream_log2 values apart, and their substreams
   * 2^substream_log2 apart. */
  unsigned stream_log2;
  unsigned substream_log2;
};

/* The description must stay valid while the library is loaded. */
__attribute__((visibility("default"))) const struct rngscope_plugin* rngscope_plugin_entry(void);

#ifdef __cplusplus
}
#endif

#endif
