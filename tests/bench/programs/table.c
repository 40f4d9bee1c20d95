/* Memory with no locality: counting keys in an open hash table of 32 MiB. */
#include "finish.h"

#define SLOTS (1 << 22)
static struct { u32 key, count; } table[SLOTS];

void _start(void) {
  u32 seed = 1, sum = 0;
  for (int i = 0; i < 20000000; i++) {
    seed = seed * 1664525u + 1013904223u;
    u32 key = (seed >> 11) + 1, slot = key * 2654435761u >> 10;
    while (table[slot].key != 0 && table[slot].key != key) slot = (slot + 1) % SLOTS;
    table[slot].key = key;
    sum = sum * 31 + ++table[slot].count;
  }
  finish(sum);
}
