/* Little work and many jumps: a stack machine whose operations are functions, each in a page of its own. */
#include "finish.h"

#define OPERATION(name) __attribute__((noinline, aligned(4096))) static u32 *name(u32 *top)
OPERATION(push) { top[1] = top[0] * 69069 + 1; return top + 1; }
OPERATION(add) { top[-1] += top[0]; return top - 1; }
OPERATION(mingle) { top[-1] ^= top[0] >> 3; return top - 1; }
OPERATION(rotate) { top[0] = top[0] << 5 | top[0] >> 27; return top; }
OPERATION(swap) { u32 old = top[0]; top[0] = top[-1]; top[-1] = old; return top; }

u32 *(*program[])(u32 *) = {push, push, rotate, swap, add, push, mingle, swap, rotate, add};
static u32 stack[8] = {1};

void _start(void) {
  for (int round = 0; round < 10000000; round++) {
    u32 *top = stack;
    for (int step = 0; step < 10; step++) top = program[step](top);
  }
  finish(stack[0]);
}
