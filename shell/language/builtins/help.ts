/** Builtins that say what a name means: `help`, `type` and `command`. */
import type { Hosted } from '../../../kernel/hosted/program';
import { Failure, optional } from '../../libc/errors';
import { stat } from '../../libc/files';
import { print, printLines } from '../../libc/io';
import { describeTable, helpText, parseArguments, wrapWords } from '../../libc/options';
import { findProgram } from '../../libc/processes';
import type { Shell } from '../state';
import { KEYWORDS } from '../syntax/parser';
import { type Builtin, forEachOperand } from './builtin';
import { runArguments } from './flow';

const THINGS_TO_TRY: readonly (readonly [string, string])[] = [
  ['learn', 'take a short guided lesson: predict, then watch'],
  ['spin &', 'start a CPU-bound job in the background'],
  ['nice -n 10 spin &', 'start another, which gets about a tenth of the CPU'],
  ['ps -l', 'see their states, priorities and CPU time'],
  ['kill -STOP %1', 'stop the first (state T); bg continues it'],
  ['kill -9 %2', 'end the second'],
  ['strace hello', "watch a program's system calls"],
  ['trace forkwait', 'see the instructions, and the dispatcher between processes'],
  ['./mine.s', 'assemble and run a file of your own'],
];

function overview({ catalog, builtins }: Shell): string[] {
  return [
    'Try:',
    ...describeTable(THINGS_TO_TRY),
    '',
    'Example programs:',
    ...wrapWords(catalog.examples.map(({ name }) => name)),
    '',
    'Commands:',
    ...wrapWords(catalog.commands.map(({ name }) => name)),
    '',
    'Built into the shell:',
    ...wrapWords([...builtins.keys()]),
    '',
    "'help NAME' explains one. 'help examples', 'help commands' and 'help builtins'",
    'give a line on each. Ctrl-C ends the foreground job and Ctrl-Z stops it.',
    "New to all this? 'learn' has short guided lessons.",
  ];
}

function explainTopic({ catalog, builtins }: Shell, topic: string): Hosted<void> {
  const groups = new Map([
    ['examples', catalog.examples],
    ['commands', catalog.commands],
    ['builtins', [...builtins.values()]],
  ]);
  const group = groups.get(topic);
  if (group) return printLines(describeTable(group.map(({ name, summary }) => [name, summary])));
  const command = builtins.get(topic) ?? catalog.commands.find(({ name }) => name === topic);
  if (command) return print(helpText(command));
  const example = catalog.examples.find(({ name }) => name === topic);
  if (example) return print(`${topic}: ${example.summary}\nAn example program: type its name to run it.\n`);
  throw new Failure(`no help topics match \`${topic}'. Try \`help' for a list.`);
}

interface Meaning {
  readonly kind: 'keyword' | 'function' | 'builtin' | 'file';
  readonly description: string;
}

function* meaningOf(shell: Shell, name: string): Hosted<Meaning | undefined> {
  if (KEYWORDS.includes(name)) return { kind: 'keyword', description: 'a shell keyword' };
  const body = shell.functions.get(name);
  if (body) return { kind: 'function', description: `a function\n${name} () ${body.source}` };
  if (shell.builtins.has(name)) return { kind: 'builtin', description: 'a shell builtin' };
  const path = yield* findProgram(name, shell.variables.get('PATH'));
  return path && (yield* optional(stat(path))) ? { kind: 'file', description: path } : undefined;
}

/** Prints one word for each name that means something, and fails quietly for the others. */
function* identify(
  shell: Shell,
  names: readonly string[],
  word: (meaning: Meaning, name: string) => string,
): Hosted<number> {
  let status = 0;
  for (const name of names) {
    const meaning = yield* meaningOf(shell, name);
    if (meaning) yield* printLines([word(meaning, name)]);
    else status = 1;
  }
  return status;
}

export const HELP_BUILTINS: readonly Builtin[] = [
  {
    name: 'help',
    summary: 'say what to try, or explain a command',
    usage: 'help [NAME | examples | commands | builtins]...',
    *run(shell, topics) {
      if (topics.length === 0) yield* printLines(overview(shell));
      return yield* forEachOperand(shell, 'help', topics, (topic) => explainTopic(shell, topic));
    },
  },
  {
    name: 'type',
    summary: 'say whether a name is a keyword, function, builtin or file',
    usage: 'type [-t] NAME...',
    run(shell, args) {
      const parsed = parseArguments(args, { '-t': '' }, true);
      if (parsed.has('t')) return identify(shell, parsed.operands, ({ kind }) => kind);
      return forEachOperand(shell, 'type', parsed.operands, function* (name) {
        const meaning = yield* meaningOf(shell, name);
        if (!meaning) throw new Failure(`${name}: not found`);
        yield* printLines([`${name} is ${meaning.description}`]);
      });
    },
  },
  {
    name: 'command',
    summary: 'run a command even if a function has its name; with -v, say what would run',
    usage: 'command [-v] NAME [ARG...]',
    run(shell, args) {
      const parsed = parseArguments(args, { '-v': '' }, true);
      if (!parsed.has('v')) return runArguments(shell, parsed.operands);
      return identify(shell, parsed.operands, ({ kind, description }, name) =>
        kind === 'file' ? description : name,
      );
    },
  },
];
