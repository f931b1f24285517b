/* Writes the C library's mrand48 as raw 32-bit words. Put your own generator in its place.
 *
 *   cc -O2 examples/c/drand48_words.c -o drand48_words
 *   rngscope test 'exec.u32:./drand48_words {seed}'
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { kBlockWords = 1 << 14 };

int main(int argc, char** argv) {
  static uint32_t block[kBlockWords];
  srand48(argc > 1 ? strtol(argv[1], NULL, 10) : 1);
  do {
    for (size_t i = 0; i < kBlockWords; ++i) block[i] = (uint32_t)mrand48();
  } while (fwrite(block, sizeof block, 1, stdout) == 1);
  return 0;
}
