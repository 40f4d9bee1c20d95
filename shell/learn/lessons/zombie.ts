/** Ending a process: the zombie that it leaves, and the orphans. */
import type { Lesson } from '../lesson';

export const ZOMBIE: Lesson = {
  name: 'zombie',
  title: 'Exit: zombies and orphans',
  stops: [
    {
      cues: [{ type: 'zombie &' }, { event: { kind: 'step', path: 'do_exit', index: 4, in: 'zombie#2' } }],
      show: ['cpu'],
      facts: {
        child: { task: 'zombie#2', has: 'pid', is: 6 },
        parent: { task: 'zombie', has: 'pid', is: 5 },
        pages: { task: 'zombie#2', has: 'pages', is: 0 },
      },
      say: `Pid {child} has called \`exit\`, and is taking itself apart in \`do_exit\`. Its memory and its files have
        gone already. Now it signals its parent, pid {parent}. But the parent is going to sleep for ten seconds
        before it calls \`wait\`.`,
    },
    {
      predict: {
        text: 'We run `ps`, send the child SIGKILL, and run `ps` again. When is the child listed?',
        fact: 'listed',
        choices: [
          { text: 'Neither time: it has exited', rightIf: 0, but: 'Its exit status must be kept somewhere.' },
          {
            text: 'Only the first time',
            rightIf: 1,
            but: 'A signal is acted on by running, and it never will.',
          },
          { text: 'Both times', rightIf: 2 },
        ],
      },
      cues: [
        { ms: 50 },
        { run: '' },
        'clear',
        { run: 'ps -o pid,ppid,stat,rss,comm -C zombie' },
        { run: 'kill -9 6' },
        { run: 'ps -o pid,ppid,stat,rss,comm -C zombie' },
      ],
      show: ['terminal'],
      facts: { listed: { lines: /^ +6 +5 Z/, is: 2 } },
      say: `State Z, with no memory (\`RSS\`). A zombie is only a control block, which holds the exit status until
        the parent collects it. It cannot be killed, because it is dead already.`,
    },
    {
      predict: {
        text: 'Now we kill the parent, which never did wait. What becomes of the zombie?',
        fact: 'reaped',
        choices: [
          {
            text: 'It stays until the machine is switched off',
            rightIf: 0,
            but: 'Every process always has a parent.',
          },
          { text: 'init adopts it, and waits for it', rightIf: 1 },
        ],
      },
      cues: [{ run: 'kill 5' }, { ms: 20 }],
      show: [{ events: 'exit reap signal -signal-delivered 1 5 6' }],
      facts: { reaped: { count: { kind: 'reap', task: 6, in: 'init' }, is: 1 } },
      say: `Step 5 of \`do_exit\` hands a dying process's children to init, pid 1, which does nothing but wait.
        In the log, find pid 1 reaping pid {child}.`,
    },
    {
      predict: {
        text: 'The parent in `orphan` exits while its child is still alive. What happens to the child?',
        fact: 'adopter',
        choices: [
          { text: 'It is killed too', rightIf: 'none', but: 'On Linux only if it has asked for that.' },
          {
            text: 'Its grandparent, the shell, adopts it',
            rightIf: 4,
            but: 'The shell has not asked for orphans.',
          },
          { text: 'init adopts it', rightIf: 1 },
        ],
      },
      cues: ['clear', { type: 'orphan' }, { printed: /now it is \d+\n/ }],
      show: ['tree', 'terminal'],
      facts: { adopter: { printed: /now it is (\d+)/, is: 1 } },
      say: `It runs on, as a child of pid {adopter}. The shell waited only for the parent, so its prompt came back
        before the child spoke.`,
    },
  ],
  tryNext: [
    ['zombie & ps -l', 'a zombie of your own'],
    ['dependent', 'a child that asks to die with its parent'],
  ],
};
