/** Builtins that change the shell's variables, options, parameters and working directory. */
import type { Hosted } from '../../../kernel/hosted/program';
import { call, explain, Failure, UsageError } from '../../libc/errors';
import { workingDirectory } from '../../libc/files';
import { printLines } from '../../libc/io';
import { describeUsage, parseArguments } from '../../libc/options';
import { assignVariable } from '../expand/parameters';
import { adoptTerminal } from '../jobs/terminal';
import { quoteIfNeeded } from '../quoting';
import { OPTION_LETTERS, type Shell, type ShellOption } from '../state';
import { isName } from '../syntax/tree';
import type { Variable } from '../variables';
import { type Builtin, forEachOperand, numericArgument } from './builtin';

const OPTION_NAMES = Object.keys(OPTION_LETTERS) as ShellOption[];
const LOCAL_OPTIONS = { '-r': 'forbid changes to them', '-x': 'export them' };

export function requireName(name: string): void {
  if (!isName(name)) throw new Failure(`\`${name}': not a valid identifier`);
}

function* switchOption(shell: Shell, sign: string, letter: string, rest: string[]): Hosted<void> {
  if (letter === 'o' && rest.length === 0) {
    return yield* printLines(
      OPTION_NAMES.map((name) => `${name.padEnd(15)}\t${shell.options.has(name) ? 'on' : 'off'}`),
    );
  }
  const longName = letter === 'o' ? rest.shift() : undefined;
  const option = OPTION_NAMES.find((name) => name === longName || OPTION_LETTERS[name] === letter);
  if (!option)
    throw new UsageError(longName ? `${longName}: invalid option name` : `${sign}${letter}: invalid option`);
  if (sign === '+') shell.options.delete(option);
  else shell.options.add(option);
  if (shell.options.has('monitor')) yield* adoptTerminal(shell);
}

/**
 * Applies leading words such as `-ex` and `+o pipefail`, for `set` and for `sh` itself. Letters in
 * `extraLetters` are only collected. `operands` is undefined if there are none and no `--` either.
 */
export function* applyOptions(
  shell: Shell,
  args: readonly string[],
  extraLetters = '',
): Hosted<{ operands?: string[]; extras: string }> {
  const rest = [...args];
  let extras = '';
  while (/^[-+]./.test(rest[0] ?? '')) {
    const word = rest.shift() ?? '';
    if (word === '--') return { operands: rest, extras };
    if (word.startsWith('--')) throw new UsageError(`${word}: invalid option`);
    for (const letter of word.slice(1)) {
      if (extraLetters.includes(letter)) extras += letter;
      else yield* switchOption(shell, word[0], letter, rest);
    }
  }
  if (rest[0] === '-') rest.shift();
  return { operands: rest.length > 0 ? rest : undefined, extras };
}

function describeVariable([name, { value, readonly, exported }]: [string, Variable]): string {
  const letters = `${readonly ? 'r' : ''}${exported ? 'x' : ''}` || '-';
  return `declare -${letters} ${name}${value === undefined ? '' : `="${value.replace(/["$`\\]/g, '\\$&')}"`}`;
}

/** Gives each NAME or NAME=value an attribute. With no operands, lists the variables that have it, or the locals. */
function* declare(
  shell: Shell,
  builtin: string,
  operands: readonly string[],
  attribute: Variable,
): Hosted<number> {
  if (operands.length === 0) {
    const listed =
      builtin === 'local'
        ? shell.variables.locals()
        : shell.variables
            .entries()
            .filter(([, variable]) => (attribute.readonly ? variable.readonly : variable.exported));
    yield* printLines(listed.map(describeVariable));
  }
  return yield* forEachOperand(shell, builtin, operands, function* (operand) {
    const [name, value] = operand.split(/=(.*)/s);
    requireName(name || operand);
    if (builtin === 'local') shell.variables.declareLocal(name);
    if (value !== undefined) yield* assignVariable(shell, name, value);
    shell.variables.update(name, attribute);
  });
}

function* changeDirectory(shell: Shell, args: readonly string[]): Hosted<number> {
  const [operand, ...others] = parseArguments(args, { '-L': '', '-P': '' }).operands;
  if (others.length > 0) throw new Failure('too many arguments');
  const variable = operand === undefined ? 'HOME' : operand === '-' ? 'OLDPWD' : undefined;
  const path = variable ? shell.variables.get(variable) : operand;
  if (path === undefined) throw new Failure(`${variable} not set`);
  yield* explain(path, call('chdir', path || '.'));
  const directory = yield* workingDirectory();
  shell.variables.update('OLDPWD', { value: shell.variables.get('PWD'), exported: true });
  shell.variables.set('PWD', directory);
  if (operand === '-') yield* printLines([directory]);
  return 0;
}

export const SETTING_BUILTINS: readonly Builtin[] = [
  { name: 'cd', summary: 'change the working directory', usage: 'cd [DIRECTORY | -]', run: changeDirectory },
  {
    name: 'pwd',
    summary: 'print the working directory',
    usage: 'pwd',
    *run() {
      yield* printLines([yield* workingDirectory()]);
      return 0;
    },
  },
  {
    name: 'export',
    summary: 'pass variables to the programs that the shell starts',
    usage: 'export [-n] [NAME[=VALUE]...]',
    run(shell, args) {
      const parsed = parseArguments(args, { '-n': '', '-p': '' }, true);
      return declare(shell, 'export', parsed.operands, { exported: !parsed.has('n') });
    },
  },
  {
    name: 'readonly',
    summary: 'forbid changes to variables',
    usage: 'readonly [NAME[=VALUE]...]',
    run: (shell, args) =>
      declare(shell, 'readonly', parseArguments(args, { '-p': '' }, true).operands, { readonly: true }),
  },
  {
    name: 'local',
    summary: 'make variables that last until the function returns',
    usage: describeUsage('local [-rx] [NAME[=VALUE]...]', LOCAL_OPTIONS),
    run(shell, args) {
      if (shell.functionDepth === 0) throw new Failure('can only be used in a function');
      const parsed = parseArguments(args, LOCAL_OPTIONS, true);
      return declare(shell, 'local', parsed.operands, {
        ...(parsed.has('r') && { readonly: true }),
        ...(parsed.has('x') && { exported: true }),
      });
    },
  },
  {
    name: 'unset',
    summary: 'remove variables, or with -f functions',
    usage: 'unset [-f | -v] NAME...',
    run(shell, args) {
      const parsed = parseArguments(args, { '-f': '', '-v': '' }, true);
      return forEachOperand(shell, 'unset', parsed.operands, (name) => {
        if (parsed.has('f') || (!parsed.has('v') && shell.variables.get(name) === undefined))
          shell.functions.delete(name);
        if (!parsed.has('f')) shell.variables.unset(name);
      });
    },
  },
  {
    name: 'set',
    summary: 'turn options on (-) or off (+), set $1 onwards, or list the variables',
    usage: `set [-aefmux] [-o OPTION] [--] [ARG...]
  -a  allexport  export every variable that is assigned
  -e  errexit    exit when a command fails
  -f  noglob     do not expand *, ? and [...]
  -m  monitor    give foreground jobs a process group and the terminal
  -u  nounset    make an unset variable an error
  -x  xtrace     print each command before it runs
      pipefail   a pipeline fails if any of its commands does`,
    *run(shell, args) {
      if (args.length === 0) {
        const assigned = shell.variables.entries().filter(([, { value }]) => value !== undefined);
        yield* printLines(assigned.map(([name, { value }]) => `${name}=${value && quoteIfNeeded(value)}`));
      }
      shell.positional = (yield* applyOptions(shell, args)).operands ?? shell.positional;
      return 0;
    },
  },
  {
    name: 'shift',
    summary: 'drop the first N of $1 onwards',
    usage: 'shift [N]',
    run(shell, [text = '1']) {
      const count = numericArgument(text);
      if (count < 0) throw new Failure(`${text}: shift count out of range`);
      if (count > shell.positional.length) return 1;
      shell.positional = shell.positional.slice(count);
      return 0;
    },
  },
];
