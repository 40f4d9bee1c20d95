/** What the shell remembers about its children. A job is the processes of one pipeline. */
import { ChildCode } from '../../../kernel/abi/flags';
import { Failure } from '../../libc/errors';
import { type ChildEvent, exitStatus } from '../../libc/processes';

export interface JobProcess {
  readonly pid: number;
  readonly source: string;
  /** How it stopped or ended. Undefined while it runs. */
  event?: ChildEvent;
}

export type JobState = 'running' | 'stopped' | 'done';

export function processState({ event }: JobProcess): JobState {
  if (!event) return 'running';
  return event.code === ChildCode.CLD_STOPPED ? 'stopped' : 'done';
}

export class Job {
  /** The N of %N. A foreground job has none until it is stopped. */
  number = 0;
  /** Set if the job has a process group of its own. */
  group?: number;
  processes: JobProcess[] = [];
  /** The state that the user last heard of. */
  reported: JobState = 'running';

  constructor(
    readonly source: string,
    private readonly failsWithAnyStage: boolean,
  ) {}

  get state(): JobState {
    const states = this.processes.map(processState);
    return states.includes('running') ? 'running' : states.includes('stopped') ? 'stopped' : 'done';
  }

  /** The event that speaks for the whole job, once it is no longer running. */
  get outcome(): ChildEvent | undefined {
    if (this.state === 'running') return undefined;
    const events = this.processes.flatMap(({ event }) => event ?? []);
    const stop = events.findLast(({ code }) => code === ChildCode.CLD_STOPPED);
    const failure = this.failsWithAnyStage ? events.findLast((event) => exitStatus(event) !== 0) : undefined;
    return stop ?? failure ?? events.at(-1);
  }

  get status(): number {
    return this.outcome ? exitStatus(this.outcome) : 0;
  }

  get livePids(): number[] {
    return this.processes.filter((process) => processState(process) !== 'done').map(({ pid }) => pid);
  }

  copy(): Job {
    const processes = this.processes.map((process) => ({ ...process }));
    return Object.assign(new Job(this.source, this.failsWithAnyStage), this, { processes });
  }
}

export class JobTable {
  /** The numbered jobs, from the least recently started or stopped to the most. */
  private recent: Job[] = [];
  /** Children that have not been reaped. */
  private readonly children = new Map<number, JobProcess>();
  /** `wait PID` can ask for a status after the job has left the table. */
  private readonly endedStatuses = new Map<number, number>();
  /** A subshell sees its parent's jobs, so that `$(jobs -p)` works, until it starts one of its own. */
  private isInherited = false;

  /** Ended jobs that a script has not asked about. */
  private expired: Job[] = [];

  copyForChild(): JobTable {
    const table = new JobTable();
    table.recent = this.recent.map((job) => job.copy());
    table.isInherited = true;
    return table;
  }

  get childCount(): number {
    return this.children.size;
  }

  /** By number. */
  get all(): Job[] {
    return this.recent.toSorted((left, right) => left.number - right.number);
  }

  /** The jobs that this process can wait for. */
  get own(): Job[] {
    return this.isInherited ? [] : this.all;
  }

  addProcess(job: Job, process: JobProcess): void {
    job.processes.push(process);
    this.children.set(process.pid, process);
  }

  record(event: ChildEvent): void {
    const process = this.children.get(event.pid);
    if (!process) return;
    process.event = event.code === ChildCode.CLD_CONTINUED ? undefined : event;
    if (processState(process) === 'done') this.children.delete(event.pid);
  }

  /** Gives the job a number if it has none, and makes it the most recent. */
  promote(job: Job): void {
    if (this.isInherited) this.recent = [];
    this.isInherited = false;
    for (const old of this.expired.splice(0)) this.remove(old);
    job.number ||= this.recent.reduce((highest, { number }) => Math.max(highest, number), 0) + 1;
    this.recent = [...this.recent.filter((other) => other !== job), job];
  }

  remove(job: Job): void {
    if (job.number === 0) return;
    this.recent = this.recent.filter((other) => other !== job);
    for (const { pid, event } of job.processes) if (event) this.endedStatuses.set(pid, exitStatus(event));
  }

  /** Lets the next new job take the numbers of those that have ended by now. */
  expireEnded(): void {
    this.expired = this.recent.filter(({ state }) => state === 'done');
  }

  endedStatus(pid: number): number | undefined {
    return this.endedStatuses.get(pid);
  }

  /** The current job (`%+`) and the previous one (`%-`). Stopped jobs come before others. */
  private get ranked(): Job[] {
    const isStopped = (job: Job): number => Number(job.state === 'stopped');
    return this.recent.toReversed().sort((left, right) => isStopped(right) - isStopped(left));
  }

  mark(job: Job): string {
    return ['+', '-'][this.ranked.indexOf(job)] ?? ' ';
  }

  /** Reads `%2`, `%%`, `%+`, `%-`, `%prefix` or `%?text`; the `%` may be left out. No spec means `%+`. */
  find(spec?: string): Job {
    const matches = this.matching(spec?.replace(/^%/, '') ?? '');
    if (matches.length === 1) return matches[0];
    throw new Failure(`${spec ?? 'current'}: ${matches.length === 0 ? 'no such job' : 'ambiguous job spec'}`);
  }

  private matching(name: string): Job[] {
    if (['', '%', '+'].includes(name)) return this.ranked.slice(0, 1);
    if (name === '-') return this.ranked.slice(0, 2).slice(-1);
    if (/^\d+$/.test(name)) return this.recent.filter(({ number }) => number === Number(name));
    return this.recent.filter(({ source }) =>
      name.startsWith('?') ? source.includes(name.slice(1)) : source.startsWith(name),
    );
  }
}
