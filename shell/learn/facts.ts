/** Measuring a stop's facts on the lesson's machine. */
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../cpu/clock';
import { stateIn } from '../../kernel/tasks/models';
import type { Task } from '../../kernel/tasks/task';
import { evaluate } from '../debugger/expressions/parser';
import { kernelPlace } from '../debugger/words/place';
import type { Track } from '../ui/models/track';
import type { Probe } from './lesson';
import type { Stage } from './stage';

export type Value = number | string;
export type Values = Readonly<Record<string, Value>>;

const MISSING = 'none';

/** Call it before the machine sets off for the stop, and call its result on arrival. */
export function startMeasuring(stage: Stage, probes: Readonly<Record<string, Probe>>): () => Values {
  const readers = Object.entries(probes).map(([name, probe]) => [name, readerFor(stage, probe)] as const);
  return () => Object.fromEntries(readers.map(([name, read]) => [name, read() ?? MISSING]));
}

function readerFor(stage: Stage, probe: Probe): () => Value | undefined {
  const { events, machine } = stage.kernel;
  const start = { cycle: machine.now, printed: stage.printed.length };
  if ('value' in probe) return () => evaluate(probe.value, stage.look());
  if ('printed' in probe) return () => lastMatch(stage.printed, probe.printed);
  if ('machine' in probe) return () => machineFact(stage, probe.machine);
  if ('lines' in probe) {
    const lines = (): string[] => stage.printed.slice(start.printed).split('\n');
    return () => lines().filter((line) => probe.lines.test(line)).length;
  }
  if ('task' in probe) {
    return () => {
      const task = stage.find(probe.task);
      return (
        task && (probe.has === 'share' ? shareSince(stage, task, start.cycle) : TASK_FACTS[probe.has](task))
      );
    };
  }
  let count = 0;
  const stopCounting = events.on(probe.count.kind, (event) => {
    if (stage.matches(event, probe.count)) count++;
  });
  return () => {
    stopCounting();
    return count;
  };
}

function lastMatch(text: string, pattern: RegExp): Value | undefined {
  const found = [...text.matchAll(new RegExp(pattern, 'gm'))].at(-1)?.[1];
  return found !== undefined && /^-?\d+(\.\d+)?$/.test(found) ? Number(found) : found;
}

const TASK_FACTS = {
  pid: ({ tid }: Task): Value => tid,
  parent: ({ process }: Task): Value => process.parent.process.pid,
  state: ({ state }: Task): Value => state,
  'textbook state': (task: Task): Value => stateIn('7', task),
  /** In milliseconds, for a task that has ended. */
  turnaround: ({ stateSince, startedAt }: Task): Value =>
    Math.round((stateSince - startedAt) / CYCLES_PER_MS),
  priority: ({ scheduling }: Task): Value => scheduling.effectiveRealtimePriority,
  pages: ({ addressSpace }: Task): Value => addressSpace?.residentPages ?? 0,
};

function shareSince(stage: Stage, task: Task, since: number): number {
  return percentOf(stage.history.tasks.find((entry) => entry.task === task)?.track, since, stage);
}

/** How much of the time from `since` until now was spent running. */
function percentOf(track: Track | undefined, since: number, { kernel }: Stage): number {
  const { now } = kernel.machine;
  const spent = track?.between(since, now);
  return spent ? Math.round((100 * (spent.user + spent.kernel)) / (now - since)) : 0;
}

function machineFact(stage: Stage, fact: Extract<Probe, { machine: string }>['machine']): Value | undefined {
  const scope = stage.look();
  const { modeSwitches, modeCycles, processSwitches, processCycles } = scope.moment.tally;
  if (fact === 'running') return scope.task.tid === 0 ? 'idle' : scope.task.name;
  if (fact === 'busy')
    return percentOf(stage.history.cpus[0], stage.kernel.machine.now - CYCLES_PER_SECOND, stage);
  if (fact === 'kernel place') return kernelPlace(scope);
  if (fact === 'vruntime spread') {
    const runnable = scope.moment.tasks.filter(({ state }) => state === 'ready' || state === 'running');
    const times = runnable.map(({ vruntime }) => vruntime);
    return Math.round((Math.max(...times) - Math.min(...times)) / CYCLES_PER_MS);
  }
  return Math.round(
    fact === 'mode switch cost' ? modeCycles / modeSwitches : processCycles / processSwitches,
  );
}
