/**
 * What a lesson is: plain data. It types at the shell of a machine of its own, and stops at the moments that it names.
 * It holds no result. Each figure in its text is measured, and so is the right answer to each question.
 */
import type { EventKind } from '../../kernel/events';
import type { MachineSettings } from '../session/session';

export interface Lesson {
  /** One word, for `learn NAME`. */
  readonly name: string;
  readonly title: string;
  readonly machine?: MachineSettings;
  readonly stops: readonly Stop[];
  /** What to type in the student's own shell afterwards, and why. */
  readonly tryNext: readonly (readonly [command: string, purpose: string])[];
}

export interface Stop {
  /** Asked before the machine moves on from the previous stop. */
  readonly predict?: Question;
  readonly cues: readonly Cue[];
  /** One above the other. */
  readonly show: readonly Exhibit[];
  readonly facts?: Readonly<Record<string, Fact>>;
  /** `{name}` stands for a fact, and backquotes mark what is on the screen or can be typed. */
  readonly say: string;
}

export interface Question {
  readonly text: string;
  /** The fact of this stop that decides which choice is right. */
  readonly fact: string;
  readonly choices: readonly Choice[];
}

export interface Choice {
  readonly text: string;
  readonly rightIf: Expected;
  /** What a student who chose it wrongly has overlooked. */
  readonly but?: string;
}

/** A value, a pattern for one, or a range with both of its ends. */
export type Expected = number | string | RegExp | readonly [least: number, most: number];

/** The oldest task that has this name, or as in `spin#2` a later one. `same` is the one that ran at the previous stop. */
export type TaskName = string;

export type Cue =
  /** Hides what the terminal has shown so far. */
  | 'clear'
  /** Types a line, and waits for the next prompt. */
  | { readonly run: string }
  /** Types a line, and does not wait. */
  | { readonly type: string }
  /** Waits until what has been printed since the last typed line matches. */
  | { readonly printed: RegExp }
  | { readonly ms: number }
  | { readonly event: EventPattern }
  /** Stops before the task runs an instruction of a matching line of source. */
  | { readonly line: RegExp; readonly in: TaskName };

export interface EventPattern {
  readonly kind: EventKind;
  /** The task that is on the CPU. */
  readonly in?: TaskName;
  /** The line of source at which that task entered the kernel, or will leave it. */
  readonly line?: RegExp;
  /** The task that the event's `task` field names. */
  readonly about?: TaskName;
  /** Any of the event's own fields. */
  readonly [field: string]: Expected | undefined;
}

export type Probe =
  /** An expression of the debugger's, for the task on the CPU. */
  | { readonly value: string }
  /** The pattern's first group, where it last matches on the terminal. */
  | { readonly printed: RegExp }
  /** How many lines since the previous stop match. */
  | { readonly lines: RegExp }
  /** How many such events there have been since the previous stop. */
  | { readonly count: EventPattern }
  | {
      readonly task: TaskName;
      readonly has:
        | 'pid'
        | 'parent'
        | 'state'
        | 'textbook state'
        | 'priority'
        | 'pages'
        | 'turnaround'
        | 'share';
    }
  | {
      readonly machine:
        | 'running'
        /** The percentage of the last second in which CPU 0 was not idle. */
        | 'busy'
        | 'kernel place'
        | 'vruntime spread'
        | 'mode switch cost'
        | 'process switch cost';
    };

/** `is` is the lesson's claim, on which its words rest. A test holds each claim against the kernel. */
export type Fact = Probe & { readonly is?: Expected };

export type Exhibit =
  /** The debugger's view of the CPU: the source, and the kernel's path or the registers. */
  | 'cpu'
  | 'terminal'
  | 'states'
  | 'seven states'
  | 'tree'
  | 'queues'
  | { readonly timeline: { readonly msPerCell: number } }
  /** The event log, with a filter. */
  | { readonly events: string }
  /** Lines of an example's source, from the first that matches. */
  | { readonly source: string; readonly from: RegExp };

export function meets(value: unknown, expected: unknown): boolean {
  if (expected instanceof RegExp) return expected.test(String(value));
  if (Array.isArray(expected))
    return typeof value === 'number' && value >= expected[0] && value <= expected[1];
  return value === expected;
}
