/** Where the kernel runs, as the debugger tells it. */
import { expect, test } from 'vitest';
import { bundled, TestDebugger } from './support';

test('a disk read takes the kernel through all three places', () => {
  const session = new TestDebugger(bundled('diskread'));
  const placeAfter = (commands: string) => {
    session.run(`delete; ${commands}`);
    return session.run('info kernel');
  };
  expect(placeAfter('echo')).toMatch(/not running here: pid 4 \(diskread\) runs its own code/);
  expect(placeAfter('catch syscall read; continue')).toMatch(/inside the user's process, .* pid 4/);
  expect(placeAfter('catch step sleep 4; continue')).toMatch(/inside the user's process/);
  expect(placeAfter('step')).toMatch(/outside any process, in the process switch/);
  expect(placeAfter('catch step process_switch 7; continue')).toMatch(/outside any process/);
  expect(placeAfter('step')).toMatch(/in a system process: .*kblockd/);
  expect(placeAfter('catch interrupt disk; continue')).toMatch(
    /outside any process, on a CPU that has no task/,
  );
  expect(placeAfter('thread 4')).toMatch(/not on a CPU/);
});

test('a long step names each place as it comes to it', () => {
  const session = new TestDebugger(bundled('diskread'));
  session.run('catch syscall read; continue; delete; back');
  const places = session.run('step 60').match(/(?<=The kernel runs )\w+/gm);
  expect(places?.slice(0, 3)).toEqual(['inside', 'outside', 'in']);
});
