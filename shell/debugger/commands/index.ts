/** All the commands, by group, and finding one by any abbreviation that can mean only it. */

import type { Debugger } from '../debugger';
import { didYouMean, refuse } from '../errors';
import { CHANGING } from './changing';
import { type DebugCommand, unquoted } from './command';
import { EXAMINING } from './examining';
import { LOOKING } from './looking';
import { PAGEWALK } from './paging';
import { REWINDING } from './rewinding';
import { RUNNING } from './running';
import { POINTS, STOPPING } from './stopping';

function leaving(how: Debugger['ending']): DebugCommand['run'] {
  return (session: Debugger): void => {
    session.ending = how;
  };
}

const OTHERS: readonly DebugCommand[] = [
  {
    names: ['help', 'h', '?'],
    takes: '[COMMAND | all]',
    summary: 'the commands, or more about one',
    run: (session, text) => session.print(helpLines(text)),
  },
  {
    names: ['echo'],
    takes: '[TEXT]',
    summary: 'print a line',
    run: (session, text) => session.print(unquoted(text).replace(/\n$/, '')),
  },
  { names: ['detach'], summary: 'leave, and let the program run on', run: leaving('detach') },
  {
    names: ['quit', 'q', 'exit'],
    summary: 'leave; a program that the debugger started is killed',
    run: leaving('quit'),
  },
];

const GROUPS: Readonly<Record<string, readonly DebugCommand[]>> = {
  Forward: RUNNING,
  Backward: REWINDING,
  Stopping: STOPPING,
  Points: POINTS,
  State: LOOKING,
  Values: [...EXAMINING, PAGEWALK],
  Changing: CHANGING,
  Others: OTHERS,
};

export const COMMANDS: readonly DebugCommand[] = Object.values(GROUPS).flat();

export function findCommand(word: string): DebugCommand {
  const exact = COMMANDS.find(({ names }) => names.includes(word));
  const matches = exact
    ? [exact]
    : COMMANDS.filter(({ names }) => names.some((name) => name.startsWith(word)));
  if (matches.length === 1) return matches[0];
  const completions = matches.map(({ names }) => names.find((name) => name.startsWith(word)));
  if (matches.length > 1) refuse(`Ambiguous command "${word}": ${completions.join(', ')}.`);
  const advice = didYouMean(
    word,
    COMMANDS.map(({ names }) => names[0]),
  );
  return refuse(`Undefined command: "${word}".${advice} Try "help".`);
}

function synopsis({ names, takes }: DebugCommand): string {
  return takes ? `${names[0]} ${takes}` : names[0];
}

function helpLines(topic: string): string[] {
  if (topic === 'all') {
    const row = (command: DebugCommand): string => `  ${synopsis(command).padEnd(25)} ${command.summary}`;
    return Object.entries(GROUPS).flatMap(([group, commands]) => [group, ...commands.map(row)]);
  }
  if (topic === '') {
    return [
      ...Object.entries(GROUPS).map(
        ([group, commands]) => `${group.padEnd(9)} ${commands.map(({ names }) => names[0]).join(' ')}`,
      ),
      '"help COMMAND" explains one, and "help all" each. Names can be shortened.',
      'Enter repeats a move, and ";" separates commands.',
    ];
  }
  const command = findCommand(topic);
  const [, ...others] = command.names;
  return [
    `${synopsis(command)}: ${command.summary}`,
    ...(command.details?.split('\n') ?? []),
    ...(others.length > 0 ? [`Also written: ${others.join(', ')}`] : []),
  ];
}
