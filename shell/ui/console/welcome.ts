/** The first screen. It fits the shell's part of an 80x24 terminal. */
import { version } from '../../../package.json';
import { type Line, line, styled } from '../text/line';
import { theme } from '../text/theme';

const THINGS_TO_TRY = [
  ['learn', 'short guided lessons, from a first trap onward'],
  ['spin &', 'start a job that wants the whole CPU'],
  ['nice -n 10 spin &', 'start a humbler one, and watch them share it 9 to 1'],
  ['ps -l', 'list them; kill -STOP %1 stops one, kill -9 %2 ends one'],
  ['edit mine.s', 'write a program of your own; ./mine.s runs it'],
  ['debug hello', 'step through a system call, forwards and backwards'],
  ['help', 'more commands and example programs; exit leaves'],
];

export const WELCOME: readonly Line[] = [
  line(styled(`Orrery ${version}`, theme.title), ', a small computer with a glass case. Try:'),
  [],
  ...THINGS_TO_TRY.map(([command, effect]) => line('  ', styled(command.padEnd(19), theme.key), effect)),
  [],
];
