/** `learn` from the built command: on the screen in tmux, and headless. */
import { expect, it } from 'vitest';
import { openTerminal } from './support/open-terminal';

it('plays a lesson at 80x24, survives a resize, and gives the shell back after Ctrl-C', async () => {
  const terminal = await openTerminal(/learn +short guided lessons[\s\S]*orrery\$/);
  await terminal.enter('learn kernel', /Where the kernel runs[\s\S]*USER MODE/);
  for (const [answer, outcome] of [
    ['a', /inside the user's process[\s\S]*Right:/],
    ['a', /outside any process[\s\S]*Not quite/],
    ['c', /in a system process[\s\S]*Right:/],
  ] as const) {
    terminal.press('Enter');
    await terminal.waitFor(/Predict:/);
    await terminal.enter(answer, outcome);
  }
  terminal.tmux('resize-window', '-x', '160', '-y', '50');
  terminal.press('Enter');
  await terminal.waitFor(/2 of 3 predictions right/);
  terminal.press('n');
  await terminal.waitFor(/Lesson 5[\s\S]*Enter go on/);
  terminal.press('C-c');
  await terminal.waitFor(/starts that lesson again/);
  await terminal.enter('pgrep spin; echo status $?', /status 1/);
});

it('takes answers from standard input in a script', async () => {
  const terminal = await openTerminal(/status \d+/, {
    args: 'sh play.sh',
    files: { 'play.sh': 'learn 1 <<END\nb\nc\na\nEND\n' },
  });
  expect(terminal.screen()).toMatch(/3 of 3 predictions right[\s\S]*status 0/);
});
