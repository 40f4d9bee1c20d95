/** Reading ahead in a crowd is for the host's speed, so nothing in the machine may show it. */
import { afterEach, expect, test, vi } from 'vitest';
import { Prefetcher } from '../../kernel/sched/prefetch';
import type { Task } from '../../kernel/tasks/task';
import { bootGuest, collect } from '../memory/support';

afterEach(() => vi.restoreAllMocks());

/** 800 children wait until all exist, give way a few times, and end. */
const CROWD = `
main:   sys     pipe2, scratch, 0
        li      s1, 800
1:      child
        lw      s2, scratch + 4
        sys     close, s2
        lw      s2, scratch
        sys     read, s2, scratch, 1
        li      s1, 4
2:      sys     sched_yield
        addi    s1, s1, -1
        bnez    s1, 2b
        end_child
        addi    s1, s1, -1
        bnez    s1, 1b
        lw      s2, scratch + 4
        sys     close, s2
3:      sys     waitid, P_ALL, 0, 0, WEXITED
        beqz    a0, 3b
        quit`;

function eventsOfCrowd(cpus: number) {
  const machine = bootGuest(CROWD, { cpus });
  const events = collect(machine, ['switch', 'page-fault']);
  expect(machine.finish().status).toBe(0);
  return JSON.stringify(events);
}

test.each([1, 2])('on %d CPUs it changes no event, and keeps no task that has ended', (cpus) => {
  const notice = vi.spyOn(Prefetcher.prototype, 'notice');
  const events = eventsOfCrowd(cpus);
  const [{ checksum, history }] = notice.mock.contexts as {
    checksum: number;
    history: (Task | undefined)[];
  }[];
  expect(checksum).not.toBe(0);
  expect(history.filter((task) => task?.ending)).toHaveLength(0);
  notice.mockImplementation(() => {});
  expect(eventsOfCrowd(cpus) === events).toBe(true);
});
