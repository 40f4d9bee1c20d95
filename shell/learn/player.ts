/** One student's way through one lesson. The screen and the plain-text dialogue both drive this. */
import { startMeasuring, type Values } from './facts';
import { type Choice, type Lesson, meets, type Question, type Stop } from './lesson';
import { type Performance, Stage } from './stage';

export interface Verdict {
  /** Undefined if the student did not predict. */
  readonly chosen: Choice | undefined;
  readonly right: Choice | undefined;
}

export class Player {
  stage: Stage;
  /** The stop that the machine is at, or is on its way to. */
  index = -1;
  /** The facts of the stops so far. A later one replaces an earlier one of its name. */
  values: Values = {};
  /** By stop. They outlast going back, since a prediction can be made only once. */
  private readonly choices = new Map<number, Choice | undefined>();
  private readonly verdicts = new Map<number, Verdict>();

  constructor(readonly lesson: Lesson) {
    this.stage = new Stage(lesson.machine);
  }

  get stop(): Stop {
    return this.lesson.stops[Math.max(0, this.index)];
  }

  get isAtEnd(): boolean {
    return this.index === this.lesson.stops.length - 1;
  }

  /** What to ask before going on, unless it has been asked. */
  get question(): Question | undefined {
    return this.choices.has(this.index + 1) ? undefined : this.lesson.stops[this.index + 1]?.predict;
  }

  get verdict(): Verdict | undefined {
    return this.verdicts.get(this.index);
  }

  get score(): { right: number; made: number } {
    const made = [...this.verdicts.values()].filter(({ chosen }) => chosen);
    return { right: made.filter(({ chosen, right }) => chosen === right).length, made: made.length };
  }

  predict(choice: Choice | undefined): void {
    this.choices.set(this.index + 1, choice);
  }

  /** Runs the machine to the next stop, and judges the prediction by what it finds there. */
  *advance(): Performance {
    const { cues, facts = {}, predict } = this.lesson.stops[++this.index];
    const measure = startMeasuring(this.stage, facts);
    yield* this.stage.perform(cues);
    this.values = { ...this.values, ...measure() };
    if (!predict) return;
    const right = predict.choices.find(({ rightIf }) => meets(this.values[predict.fact], rightIf));
    this.verdicts.set(this.index, { chosen: this.choices.get(this.index), right });
  }

  /** The machine is deterministic, so going back is playing again on a new one. */
  *replayTo(index: number): Performance {
    this.stage = new Stage(this.lesson.machine);
    for (this.index = -1; this.index < index; ) yield* this.advance();
  }
}
