/* crowd.s for the host's own Linux, on one core: `crowd TASKS ROUNDS` prints the seconds after the gate opens. */
#define _GNU_SOURCE
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  int gate[2];
  cpu_set_t core;
  CPU_ZERO(&core);
  CPU_SET(sched_getcpu(), &core);
  if (argc != 3 || pipe(gate) || sched_setaffinity(0, sizeof core, &core)) return 1;

  for (int tasks = atoi(argv[1]); tasks > 0; tasks--) {
    pid_t child = fork();
    if (child < 0) return 1;
    if (child > 0) continue;
    char byte;
    close(gate[1]);
    if (read(gate[0], &byte, 1) != 0) _exit(1);
    for (int rounds = atoi(argv[2]); rounds > 0; rounds--) sched_yield();
    _exit(0);
  }
  double start = now();
  close(gate[1]);
  while (wait(NULL) > 0) continue;
  printf("%f\n", now() - start);
  return 0;
}
