/**
 * An independent solver, written from the tie rules in docs/exercises.md. It shares nothing with the kernel:
 * it steps through time one unit after another, with one list for a ready queue.
 */

export interface Job {
  readonly name: string;
  readonly arrival: number;
  readonly bursts: readonly number[];
  readonly priority: number;
  readonly deadline: number;
}

export interface Rules {
  readonly policy: string;
  readonly quantum: number;
  readonly cpus: number;
  readonly preemptedFirst: boolean;
}

export function solveByHand(workload: readonly Job[], { policy, quantum, cpus, preemptedFirst }: Rules) {
  const jobs = workload.map((job) => ({
    ...job,
    phase: 0,
    done: 0,
    turn: 0,
    level: 0,
    waited: 0,
    guess: 10,
    wakesAt: -1,
    finish: -1,
    waiting: 0,
    response: -1,
  }));
  type State = (typeof jobs)[number];
  const burst = (job: State) => (policy.endsWith('predicted') ? job.guess : job.bursts[job.phase]);
  const rank = (job: State): number => {
    if (policy.startsWith('spn')) return burst(job);
    if (policy.startsWith('srt')) return Math.max(0, burst(job) - job.done);
    if (policy.startsWith('hrrn')) return -(job.waited + burst(job)) / burst(job);
    if (policy.startsWith('feedback')) return job.level;
    if (policy.endsWith('ageing')) return job.priority - Math.floor(job.waited / quantum);
    if (policy.startsWith('priority')) return job.priority;
    return policy === 'edf-plain' ? job.arrival + job.deadline : 0;
  };
  const preempts = /^(srt.*|priority|priority-ageing|edf-plain)$/.test(policy);
  const quantumOf = (job: State) =>
    policy === 'feedback-exp'
      ? quantum * 2 ** job.level
      : /^(rr|feedback)$/.test(policy)
        ? quantum
        : Infinity;

  const ready: State[] = [];
  const running: (State | undefined)[] = new Array(cpus).fill(undefined);
  let blocked: State[] = [];
  const busy: string[] = [];
  const best = () => ready.reduce((first, job) => (rank(job) < rank(first) ? job : first));
  const start = (cpu: number, job: State) => {
    running[cpu] = ready.splice(ready.indexOf(job), 1)[0];
    job.turn = 0;
  };
  /** A job that has just lost a CPU and is picked again keeps it. The others take the lowest. */
  const fill = (evictedFrom: readonly (State | undefined)[] = []) => {
    const free = running.filter((job) => !job).length;
    const winners = [...ready].sort((a, b) => rank(a) - rank(b)).slice(0, free);
    for (const job of winners) if (evictedFrom.includes(job)) start(evictedFrom.indexOf(job), job);
    for (const job of winners) if (ready.includes(job)) start(running.indexOf(undefined), job);
  };

  for (let now = 0; jobs.some(({ finish }) => finish < 0); now++) {
    const newcomers = [
      ...jobs.filter(({ arrival }) => arrival === now),
      ...blocked.filter(({ wakesAt }) => wakesAt === now),
    ];
    blocked = blocked.filter(({ wakesAt }) => wakesAt > now);
    for (const job of newcomers) job.waited = 0;
    ready.push(...newcomers);
    const evict = (cpu: number, job: State) => {
      const place = preemptedFirst ? ready.findIndex((other) => newcomers.includes(other)) : -1;
      ready.splice(place < 0 ? ready.length : place, 0, job);
      running[cpu] = undefined;
      job.waited = 0;
    };
    fill();
    const before = [...running];
    const isContested = ready.length > 0;
    for (const [cpu, job] of running.entries()) {
      if (!job || job.turn < quantumOf(job)) continue;
      job.turn = 0;
      if (!isContested) continue;
      if (policy.startsWith('feedback')) job.level = Math.min(7, job.level + 1);
      evict(cpu, job);
    }
    fill(before);
    while (preempts && ready.length > 0) {
      const worst = (running as State[]).reduce((last, job) => (rank(job) >= rank(last) ? job : last));
      const [cpu, challenger] = [running.indexOf(worst), best()];
      if (rank(challenger) >= rank(worst)) break;
      evict(cpu, worst);
      start(cpu, challenger);
    }

    busy.push(running.map((job) => job?.name ?? '.').join(''));
    for (const job of ready) [job.waited, job.waiting] = [job.waited + 1, job.waiting + 1];
    for (const [cpu, job] of running.entries()) {
      if (!job) continue;
      if (job.response < 0) job.response = now - job.arrival;
      job.turn++;
      if (++job.done < job.bursts[job.phase]) continue;
      running[cpu] = undefined;
      job.guess = (job.guess + job.done) / 2;
      job.done = 0;
      if (job.phase + 1 === job.bursts.length) job.finish = now + 1;
      else {
        job.wakesAt = now + 1 + job.bursts[job.phase + 1];
        job.phase += 2;
        blocked.push(job);
      }
    }
  }
  return {
    busy,
    jobs: jobs.map(({ name, finish, waiting, response }) => ({ name, finish, waiting, response })),
  };
}
