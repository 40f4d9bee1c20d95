/** Running an exercise: each job is a process, on a machine whose kernel takes no time. */

import type { Kernel } from '../../kernel/kernel';
import { JOB_PATH } from '../../kernel/sched/exercise';
import { MEMORY_RANGE, Session, type SessionOptions } from '../session/session';
import type { Exercise } from './exercise';
import { Scribe } from './scribe';
import type { Solution } from './solution';
import { sum } from './totals';

const BYTES_PER_JOB = 32 * 1024;

/** The machine that runs an exercise, whether it is solved or watched. */
export function machineFor(
  exercise: Exercise,
): Pick<SessionOptions, 'cpus' | 'memory' | 'root' | 'jobSet' | 'program'> {
  const needed = sum(exercise.jobs.map(({ bursts }) => BYTES_PER_JOB + 16 * bursts.length));
  return {
    cpus: exercise.cpus,
    memory: Math.min(MEMORY_RANGE[1], 2 * MEMORY_RANGE[0] + needed),
    root: true,
    jobSet: exercise,
    program: { path: JOB_PATH, argv: ['jobs'] },
  };
}

export function solve(exercise: Exercise): Solution {
  for (const work = solving(exercise); ; ) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** Yields whenever the machine pauses. `observe` is called before the first cycle. */
export function* solving(exercise: Exercise, observe?: (kernel: Kernel) => void): Generator<void, Solution> {
  const { kernel } = new Session({
    ...machineFor(exercise),
    terminal: { write: () => {} },
    console: 'stream',
  });
  const scribe = new Scribe(exercise, kernel);
  observe?.(kernel);
  while (kernel.machine.run(exercise.until + 1) === 'paused') {
    scribe.checkLength();
    yield;
  }
  return scribe.finish();
}
