/* A sound generator that misbehaves after 100,000 values, in the way that $MISBEHAVIOUR names. */
#include <rngscope/plugin.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int is_asked(const char* name) {
  const char* asked = getenv("MISBEHAVIOUR");
  return asked != NULL && strcmp(asked, name) == 0;
}

static void* create(void) {
  if (is_asked("exit-in-create")) exit(0);
  return calloc(1, sizeof(uint64_t));
}

static size_t fill(void* state, uint64_t* values, size_t count) {
  uint64_t* drawn = state;
  if (*drawn > 100000) {
    if (is_asked("exit")) exit(0);
    if (is_asked("_exit")) _exit(0);
    if (is_asked("abort")) abort();
    if (is_asked("kill")) raise(SIGKILL);
    while (is_asked("hang")) pause();
  }
  const int is_slow = is_asked("slow");
  for (size_t i = 0; i < count; ++i) {
    if (is_slow && i % 32 == 0) usleep(1000);
    uint64_t z = ++*drawn * 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    values[i] = z ^ z >> 31;
  }
  return count;
}

const struct rngscope_plugin* rngscope_plugin_entry(void) {
  static const struct rngscope_plugin plugin = {.abi_version = RNGSCOPE_PLUGIN_ABI_VERSION,
                                                .name = "unruly",
                                                .max = UINT64_MAX,
                                                .create = create,
                                                .destroy = free,
                                                .fill = fill};
  return &plugin;
}
