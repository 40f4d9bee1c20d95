/** The ready queue, kept in the order of picking: by the policy's rank, and then by the tie rules. */
import type { Thread } from './job';
import type { Entry, Ranking, TieRules } from './policy';

type Comparison = (a: Thread, b: Thread) => number;

const ascending = <Key>(a: Key, b: Key): number => (a < b ? -1 : a > b ? 1 : 0);

/** Rule 2, and how each choice completes "it ties, and ...". */
const TIE_BREAKS: Readonly<Record<TieRules['winner'], readonly [Comparison, string]>> = {
  'longest-waiting': [(a, b) => a.readySince - b.readySince, 'has waited longer'],
  'shortest-waiting': [(a, b) => b.readySince - a.readySince, 'became ready later'],
  arrival: [(a, b) => a.job.arrivedAt - b.job.arrivedAt, 'arrived earlier'],
  file: [(a, b) => (a.job.declared.position ?? 0) - (b.job.declared.position ?? 0), 'is listed earlier'],
  name: [(a, b) => ascending(sortable(a.job.name), sortable(b.job.name)), 'is first by name'],
};

/** P2 comes before P10. */
function sortable(name: string): string {
  return name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'));
}

const ENTRIES: Readonly<Record<Entry, readonly [one: string, several: string]>> = {
  arrival: ['a new arrival', 'arrivals keep the order in which they are listed'],
  io: ['a job back from I/O', 'jobs come back from I/O in the order in which they blocked'],
  preempted: ['a preempted job', 'preempted jobs keep the order in which they lost their CPUs'],
};

export interface Reason {
  readonly why: string;
  /** The number of the tie rule that settled it. */
  readonly rule?: number;
}

export class ReadyQueue {
  readonly threads: Thread[] = [];
  private readonly breakTie: Comparison;
  /** Order of entry is the policy itself, so only those that entered together can tie. */
  private readonly isQueued: boolean;

  constructor(
    private readonly ranking: Ranking | undefined,
    private readonly ties: TieRules,
  ) {
    [this.breakTie] = TIE_BREAKS[ties.winner];
    this.isQueued = !ranking || ranking.isQueued === true;
  }

  add(thread: Thread, now: number): void {
    thread.job.readyCount++;
    thread.rank = this.ranking?.rank(thread, now) ?? 0;
    let [low, high] = [0, this.threads.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.compare(this.threads[middle], thread) <= 0) low = middle + 1;
      else high = middle;
    }
    this.threads.splice(low, 0, thread);
  }

  remove(thread: Thread): void {
    const index = this.threads.indexOf(thread);
    if (index < 0) return;
    if (index === 0) this.threads.shift();
    else this.threads.splice(index, 1);
    thread.job.readyCount--;
    thread.isStandingBack = false;
  }

  rankAgain(now: number): void {
    const { ranking, threads } = this;
    if (!ranking) return;
    for (const thread of threads) thread.rank = ranking.rank(thread, now);
    threads.sort((a, b) => this.compare(a, b));
  }

  label({ name, rank }: Thread): string {
    return this.ranking ? `${name} (${this.ranking.show(rank)})` : name;
  }

  /** Why `first` goes before the runner-up. */
  explain(first: Thread, second: Thread | undefined): Reason {
    const { ranking } = this;
    if (!second) return { why: `${first.name} is the only one ready` };
    if (second.isStandingBack) return { why: `${second.name} yielded, and ${first.name} is next` };
    if (ranking && first.rank !== second.rank) {
      const figures = `${ranking.show(first.rank)} against ${ranking.show(second.rank)} for ${second.name}`;
      return { why: `${first.name} has ${ranking.merit}, ${figures}` };
    }
    const claim = ranking
      ? `${first.name} ties with ${second.name} for ${ranking.merit}, ${ranking.show(first.rank)}`
      : `${first.name} is first in the ready queue`;
    const together = first.readySince === second.readySince;
    if (this.isQueued && !together)
      return ranking ? { why: `${claim}, and has waited longer`, rule: 2 } : { why: claim };
    if (this.breakTie(first, second) !== 0 && (!this.isQueued || first.entry === second.entry))
      return { why: `${claim}, and ${TIE_BREAKS[this.ties.winner][1]}`, rule: 2 };
    if (!together) return { why: `${claim}, and has waited longer`, rule: 2 };
    const [one, several] = ENTRIES[first.entry];
    const order = first.entry === second.entry ? several : `${one} goes before ${ENTRIES[second.entry][0]}`;
    return { why: `${claim}; ${second.name} joined at the same instant, but ${order}`, rule: 1 };
  }

  private compare(a: Thread, b: Thread): number {
    const { order } = this.ties;
    if (a.isStandingBack || b.isStandingBack)
      return ascending(a.isStandingBack, b.isStandingBack) || a.ticket - b.ticket;
    return (
      ascending(a.rank, b.rank) ||
      (this.isQueued ? 0 : this.breakTie(a, b)) ||
      a.readySince - b.readySince ||
      order.indexOf(a.entry) - order.indexOf(b.entry) ||
      this.breakTie(a, b) ||
      a.ticket - b.ticket
    );
  }
}
