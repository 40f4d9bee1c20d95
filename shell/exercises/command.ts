/** `orrery sched`: finds the workload, solves it under each policy, and writes the report that was asked for. */

import { existsSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { findPolicy } from '../../kernel/sched/policies/names';
import { encodeText } from '../../kernel/text';
import { finishFilesFirst, printResult } from '../cli/endings';
import { policyTable } from '../commands/sched';
import { startRecording } from '../session/recorders';
import { FileError, isSameFile, readHostFile, writeHostFile } from '../toolchain/host-files';
import { counted } from '../wording';
import { ExerciseError, printable, quoted } from './errors';
import { type Exercise, prepareTogether } from './exercise';
import { exerciseOptions, oneOf, policyList, readFlag, type SchedFlags, splitPolicies } from './flags';
import { policyLabel } from './report/chart';
import { comparison } from './report/comparison';
import { csvOf, csvText, jsonOf, jsonText } from './report/data';
import { svgOf } from './report/svg';
import { textReport } from './report/text';
import type { Solution } from './solution';
import { solve, solving } from './solve';
import { watch } from './watch';
import { readWorkload } from './workload/file';
import { looksLikeJob, readInline } from './workload/inline';
import { type Workload, wholeNumber } from './workload/job';
import { randomTable } from './workload/random';

const MOST_RANDOM_JOBS = 10_000;
const EVENTS_BETWEEN_PAUSES = 10_000;

function warn(message: string): void {
  console.error(`orrery: warning: ${message}`);
}

/** Gives the exit status. */
export async function runSched(words: readonly string[], typed: SchedFlags): Promise<number> {
  try {
    return await answer(...sortOperands(words, typed));
  } catch (error) {
    if (!(error instanceof ExerciseError || error instanceof FileError)) throw error;
    console.error(`orrery: ${error.message}`);
    return 1;
  }
}

/** An option whose value may be left out can swallow the workload, as in `--svg jobs.csv`. This gives it back. */
function sortOperands(words: readonly string[], typed: SchedFlags): [operands: string[], flags: SchedFlags] {
  const flags = { ...typed };
  const isPolicy = (word: string): boolean =>
    !existsSync(word) && splitPolicies(word).some(([name]) => findPolicy(name));
  const isWorkload = (word: string): boolean =>
    existsSync(word) || looksLikeJob(word) || /\.(csv|tsv|txt)$/i.test(word);
  const operands = [...words];
  for (const key of ['compare', 'svg', 'ageing', 'aging'] as const) {
    const value = flags[key];
    if (
      typeof value !== 'string' ||
      !isWorkload(value) ||
      isPolicy(value) ||
      /\.svg$|^\/dev\/|^[\d.,]+$/i.test(value)
    )
      continue;
    operands.unshift(value);
    flags[key] = true;
  }
  const more = flags.compare === undefined ? [] : operands.filter(isPolicy);
  if (more.length > 0) flags.compare = [flags.compare, ...more].filter((list) => list !== true).join(',');
  return [[...operands.filter((word) => !more.includes(word)), ...(flags.job ?? [])], flags];
}

async function answer(operands: readonly string[], flags: SchedFlags): Promise<number> {
  if (flags.list) return print(`${policyTable().join('\n')}\n`);
  const svgFile = typeof flags.svg === 'string' && flags.svg !== '-' ? flags.svg : undefined;
  const formats = [
    flags.json && '--json',
    flags.csv && '--csv',
    flags.svg && !svgFile && '--svg',
    flags.watch && '--watch',
  ].filter(Boolean);
  if (formats.length > 1) throw new ExerciseError(`${formats.join(' and ')} cannot be used together`);
  for (const path of [flags.output, svgFile, flags.events, flags.trace]) {
    if (path && existsSync(operands[0] ?? '') && isSameFile(path, operands[0]))
      throw new ExerciseError(`${quoted(path)} is the workload itself`);
  }
  const deliver = (text: string): number => print(text, flags.output);

  const invented = flags.random === undefined ? undefined : invent(operands, flags);
  if (invented && !asksForAnswers(flags)) return deliver(invented.question);
  const workload = invented?.workload ?? findWorkload(operands, flags);
  const options = exerciseOptions(policyList(flags, workload), flags, warn);
  const exercises = prepareTogether(workload, options);
  if (exercises.length > 1 && (flags.watch || flags.events || flags.trace))
    throw new ExerciseError('--watch, --events and --trace follow one run, so they take one policy');
  if (flags.watch) return watch(exercises[0], flags);

  const solutions =
    flags.events || flags.trace ? [await solveAndRecord(exercises[0], flags)] : exercises.map(solve);
  if (svgFile) print(svgOf(solutions), svgFile);
  else if (flags.svg) return deliver(svgOf(solutions));
  if (flags.csv) return deliver(csvOf(solutions));
  if (flags.json)
    return deliver(
      jsonText(solutions.length > 1 || flags.compare ? solutions.map(jsonOf) : jsonOf(solutions[0])),
    );
  const isTerminal = isatty(1) && flags.output === undefined;
  const look = {
    width: (isTerminal && process.stdout.columns) || 100,
    hasColour: isTerminal && process.stdout.hasColors(),
  };
  const report = solutions.length > 1 ? comparison(solutions, look) : textReport(solutions[0], look);
  return deliver(invented ? `${invented.question}\n${report}` : report);
}

function print(text: string, path?: string): number {
  if (path !== undefined && path !== '-') writeHostFile(path, text);
  else printResult(text);
  return 0;
}

function findWorkload(operands: readonly string[], flags: SchedFlags): Workload {
  const mark = readFlag('decimal', flags.decimal, oneOf(['point', 'comma']));
  const decimal = mark === undefined ? undefined : mark === 'point' ? '.' : ',';
  const [path = isatty(0) ? undefined : '-', ...others] = operands;
  const usage = 'give a workload file, jobs such as A:0:3 B:2:6, or --random 5';
  if (path === undefined) throw new ExerciseError(usage);
  if (!existsSync(path) && looksLikeJob(path)) return readInline(operands, decimal);
  if (others.length > 0) {
    const advice = findPolicy(others[0]) ? `write --policy ${others[0]}` : 'give one file, or only jobs';
    throw new ExerciseError(`${quoted(others[0])} is one argument too many; ${advice}`);
  }
  const bytes = readHostFile(path);
  if (operands.length === 0 && bytes.length === 0) throw new ExerciseError(usage);
  const name = path === '-' ? 'standard input' : printable(path);
  try {
    return readWorkload(bytes, { decimal, warn: (message) => warn(`${name}: ${message}`) });
  } catch (error) {
    throw error instanceof ExerciseError ? new ExerciseError(`${name}: ${error.message}`) : error;
  }
}

function asksForAnswers({ answers, explain, compare, svg, watch }: SchedFlags): boolean {
  return Boolean(answers || explain || compare || svg || watch);
}

/** The question is itself a workload file. */
function invent(operands: readonly string[], flags: SchedFlags): { question: string; workload: Workload } {
  if (operands.length > 0) throw new ExerciseError('--random makes up its own jobs, so it takes no workload');
  const count = readFlag('random', flags.random, wholeNumber(1, MOST_RANDOM_JOBS)) ?? 1;
  const seed =
    readFlag('seed', flags.seed, wholeNumber(0, 2 ** 32 - 1)) ?? Math.floor(Math.random() * 10_000);
  const list = policyList(flags, []);
  const options = exerciseOptions(list, flags, () => {});
  const [headings, ...rows] = randomTable(
    count,
    seed,
    options.map(({ policy }) => policy),
    options[0].cpus ?? 1,
  );
  const table = csvText([headings, ...rows]);
  const workload = readWorkload(encodeText(table));
  if (flags.csv) return { question: table, workload };
  const jobs = rows.map((row) => Object.fromEntries(row.map((cell, index) => [headings[index], cell])));
  if (flags.json) return { question: jsonText({ seed, jobs }), workload };
  const [first] = prepareTogether(workload, options);
  const task = options.length > 1 ? 'each policy' : policyLabel(first);
  const lines = [
    `# Exercise with seed ${seed}. Schedule these jobs on ${counted(first.cpus, 'CPU')} under ${task}.`,
    "# Draw the Gantt chart, and find each job's finish, turnaround, waiting and response times.",
    ...(asksForAnswers(flags)
      ? []
      : [
          `# For the solution, give the same command with ${flags.seed === undefined ? `--seed ${seed} ` : ''}--answers.`,
        ]),
  ];
  return { question: `${lines.join('\n')}\n${table}`, workload };
}

/** It pauses now and then, so that Ctrl-C is heard and the files are finished. */
async function solveAndRecord(exercise: Exercise, flags: SchedFlags): Promise<Solution> {
  let finish = (): void => {};
  finishFilesFirst(flags, () => finish());
  const work = solving(exercise, (kernel) => {
    finish = startRecording(kernel, flags);
    kernel.events.subscribe(() => {
      if (kernel.events.count % EVENTS_BETWEEN_PAUSES === 0) kernel.machine.pause();
    });
  });
  try {
    for (;;) {
      const { done, value } = work.next();
      if (done) return value;
      await setImmediate();
    }
  } finally {
    finish();
  }
}
