/** What a trace shows, in strace's notation, and that tracing changes nothing else. */
import { expect, test } from 'vitest';
import { SenderCode } from '../../kernel/abi/flags';
import { SIGRTMIN, Signal } from '../../kernel/abi/signals';
import { formatSignal } from '../../kernel/syscalls/strace-format';
import { bootGuest } from '../memory/support';
import { runScript } from '../support/machine';

test.each([
  [`/bin/echo ${'a'.repeat(32)}`, `"${'a'.repeat(32)}"]`],
  [`/bin/echo ${'a'.repeat(33)}`, `"${'a'.repeat(32)}"...]`],
  ['/bin/echo {1..32}', '"31", ...]'],
  [`sh -c 'printf "\\001%d\\001%d" 7 8'`, 'write(1, "\\0017\\18", 4)'],
])('strace %s shows %s', (command, text) => {
  expect(runScript(`strace ${command}`).stderr).toContain(text);
});

test('attaching to a sleeper shows the call that it is in, with its arguments', () => {
  expect(runScript('sleep 2 & sleep 1; strace -p $!').stderr).toMatch(
    /attached\nclock_nanosleep\w*\(CLOCK_MONOTONIC, 0, \{tv_sec=2, tv_nsec=0\}.* = 0\n/,
  );
});

test.each([
  [Signal.SIGALRM, SenderCode.SI_TIMER, [2, 5, 0], 'si_code=SI_TIMER, si_timerid=2, si_overrun=5}'],
  [SIGRTMIN, SenderCode.SI_USER, [], 'si_code=SI_USER, si_pid=0, si_uid=0}'],
])('signal %d with code %d shows its own fields', (signal, code, fields, text) => {
  expect(formatSignal({ signal, code, fields, reason: 'a signal' })).toContain(text);
});

test('a signal gets the action that it has once the tracer has seen it', () => {
  const { stdout } = bootGuest(`
main:   child
        catch   SIGUSR1
        thread  s1, ignore_it
1:      lw      t0, flag
        beqz    t0, 1b
        end_child
        nap     10
        open_file s1, "/proc/5/strace"
        sys     tgkill, s0, s0, SIGUSR1
        nap     50
        sys     close, s1
        reap
        quit
ignore_it:
        nap     30
        catch   SIGUSR1, SIG_IGN
        poke    flag, 1
        hang`).finish();
  expect(stdout).toBe('exited 0\n');
});
