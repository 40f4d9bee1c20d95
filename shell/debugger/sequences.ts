/** The kernel's named sequences, each with all of its steps. */
import * as declared from '../../kernel/steps';

type Step = declared.Step;

function stepsIn(value: unknown): Step[] {
  if (typeof value !== 'object' || value === null) return [];
  return 'path' in value ? [value as Step] : Object.values(value).flatMap(stepsIn);
}

const STEPS = Object.values(declared).flatMap(stepsIn);

export const SEQUENCES: ReadonlyMap<string, readonly Step[]> = new Map(
  STEPS.map(({ path }) => [path, STEPS.filter((step) => step.path === path)]),
);
