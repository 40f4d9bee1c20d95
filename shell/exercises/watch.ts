/** `--watch`: the exercise's own machine in the live views, from which the debugger is one key away. */
import { isatty } from 'node:tty';
import { milliseconds } from '../../kernel/time/units';
import { runWorkbench } from '../cli/interactive';
import type { RecordingOptions } from '../session/recorders';
import { ExerciseError } from './errors';
import type { Exercise } from './exercise';
import { policyLabel, roundStep } from './report/chart';
import { machineFor, solve } from './solve';

/** About this many cells of the timeline, and seconds of the wall clock, hold the whole run. */
const [CELLS, SECONDS] = [80, 20];

export function watch(exercise: Exercise, { events, trace }: RecordingOptions): Promise<number> {
  if (!isatty(0) || !isatty(1) || process.env.TERM === 'dumb')
    throw new ExerciseError('--watch needs a terminal');
  const { end } = solve({ ...exercise, settings: { ...exercise.settings, explains: false } });
  const { program, ...machine } = machineFor(exercise);
  const welcome = [
    `${policyLabel(exercise)}. Each job is a process, and one unit of time is ${milliseconds(exercise.scale.unit)}.`,
    'Ctrl+O opens the views, where Space runs and pauses. Ctrl+G opens the debugger. Enter here leaves.',
  ];
  const show = { program, welcome, rate: end / SECONDS, scale: Math.max(1, roundStep(end / CELLS)) };
  return runWorkbench({ ...machine, events, trace, show, folder: process.cwd() });
}
