/* Prints a checksum and exits, with no libc. */
typedef unsigned u32;

static void system_call(long number, long x, long y, long z) {
  register long a0 __asm__("a0") = x, a1 __asm__("a1") = y, a2 __asm__("a2") = z, a7 __asm__("a7") = number;
  __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(a7) : "memory");
}

static void finish(u32 sum) {
  char text[9];
  for (int i = 0; i < 8; i++) text[i] = "0123456789abcdef"[sum >> (28 - 4 * i) & 15];
  text[8] = '\n';
  system_call(64, 1, (long)text, 9);
  system_call(93, 0, 0, 0);
}
