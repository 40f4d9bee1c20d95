/** The dispatcher for every policy that has a ready queue: fill free CPUs, end quanta, and preempt. */
import type { Board } from './board';
import type { Thread } from './job';
import type { Ranking, TextbookPolicy } from './policy';

/** Which CPUs a thread may be given. */
export type MayUse = (thread: Thread, cpu: number) => boolean;

export const withinAffinity: MayUse = ({ task }, cpu) => task.scheduling.allows(cpu);

/** An explanation mentions this many renewals of a lone job's quantum. The rest pass with no interrupt. */
const RENEWALS_EXPLAINED = 4;

export function dispatchBy(board: Board, policy: TextbookPolicy, mayUse: MayUse): void {
  if (policy.dispatch) policy.dispatch(board, mayUse);
  else dispatchFromQueue(board, policy, mayUse);
}

export function dispatchFromQueue(board: Board, policy: TextbookPolicy, mayUse: MayUse): void {
  fillFreeCpus(board, policy, mayUse);
  const hasRival = (cpu: number): boolean => board.ready.some((thread) => mayUse(thread, cpu));
  if (policy.quantum && endQuanta(board, policy, hasRival)) fillFreeCpus(board, policy, mayUse);
  if (policy.ranking && policy.preempts) {
    while (preemptOne(board, policy.ranking, mayUse)) fillFreeCpus(board, policy, mayUse);
  }
  if (policy.quantum) timeQuanta(board, policy.quantum, hasRival);
  if (board.settings.explains) explainWaiting(board, policy, mayUse);
}

/** Threads take the lowest free CPUs, except that one which is picked again at once stays where it was. */
export function fillFreeCpus(board: Board, { ranking }: TextbookPolicy, mayUse: MayUse): void {
  const { ready, running, now } = board;
  if (ready.length === 0 || !running.includes(undefined)) return;
  let free = board.cpus.filter((cpu) => !running[cpu]);
  const vacated = ({ entry, readySince, lastCpu }: Thread): number | undefined =>
    entry === 'preempted' && readySince === now ? lastCpu : undefined;
  const kept = ready.slice(0, free.length).map(vacated);
  for (let index = 0; index < ready.length && free.length > 0; ) {
    const thread = ready[index];
    const usable = free.filter((cpu) => mayUse(thread, cpu));
    const cpu =
      usable.find((each) => each === vacated(thread)) ??
      usable.find((each) => !kept.includes(each)) ??
      usable[0];
    if (cpu === undefined) index++;
    else {
      const runnerUp = ready.find((other) => other !== thread && mayUse(other, cpu));
      board.run(cpu, thread, board.queue.explain(thread, runnerUp));
      free = free.filter((each) => each !== cpu);
      if (ranking?.drifts && free.length > 0) board.queue.rankAgain(now);
    }
  }
}

/** Returns whether any CPU was freed. */
function endQuanta(board: Board, policy: TextbookPolicy, hasRival: (cpu: number) => boolean): boolean {
  const ended: [cpu: number, thread: Thread, why: string][] = [];
  for (const cpu of board.cpus) {
    const thread = board.running[cpu];
    const quantum = thread && policy.quantum?.(thread);
    if (!thread || !quantum || thread.quantumUsed < quantum) continue;
    // Nobody was waiting, so each quantum that ended before now was renewed.
    if (!thread.isTimed) thread.quantumUsed = ((thread.quantumUsed - 1) % quantum) + 1;
    if (thread.quantumUsed < quantum) continue;
    const why = `${thread.name} has used its quantum of ${board.settings.showTime(quantum)}`;
    if (hasRival(cpu)) ended.push([cpu, thread, why]);
    else {
      thread.quantumUsed = 0;
      board.say(
        'keep',
        thread,
        { why: `${why}, but nothing else is ready, so it gets another`, rule: 3 },
        cpu,
      );
    }
  }
  for (const [cpu, thread, why] of ended) {
    const { level } = thread;
    policy.demote?.(thread);
    board.preempt(cpu, { why: thread.level === level ? why : `${why}, and drops to level ${thread.level}` });
  }
  return ended.length > 0;
}

function timeQuanta(
  board: Board,
  quantumOf: (thread: Thread) => number,
  hasRival: (cpu: number) => boolean,
): void {
  for (const cpu of board.cpus) {
    const thread = board.running[cpu];
    if (!thread) continue;
    const quantum = quantumOf(thread);
    const isExplained =
      board.settings.explains && board.now - thread.dispatchedAt < RENEWALS_EXPLAINED * quantum;
    thread.isTimed = isExplained || hasRival(cpu);
    if (thread.isTimed) board.askAgainAt(board.startsAt(cpu) + quantum - thread.quantumUsed);
  }
}

/** The best ready thread that beats a running one takes the CPU of the worst. Returns whether there was one. */
function preemptOne(board: Board, ranking: Ranking, mayUse: MayUse): boolean {
  const { now } = board;
  const targets = rankedRunning(board, ranking).filter(({ cpu }) => !board.isSwitching(cpu));
  for (const challenger of board.ready) {
    if (targets.length === 0 || challenger.isStandingBack || challenger.rank > targets[0].rank) break;
    const target = targets.find(({ cpu }) => mayUse(challenger, cpu));
    if (!target) continue;
    const { cpu, thread, rank } = target;
    const isTie = challenger.rank === rank;
    const tiePreempts = board.settings.ties.preempts && challenger.isNewcomer && thread.dispatchedAt < now;
    if (isTie ? !tiePreempts : challenger.rank > rank) continue;
    const figures = `${ranking.show(challenger.rank)} against ${ranking.show(rank)} for ${thread.name}`;
    const why = `${challenger.name} ${isTie ? 'ties for' : 'has'} ${ranking.merit}, ${figures}`;
    board.preempt(cpu, { why: `${thread.name} gives way to ${challenger.name}` });
    board.run(cpu, challenger, { why, rule: isTie ? 2 : undefined });
    return true;
  }
  return false;
}

/** The worst first; among equals, the one on the highest CPU. */
export function rankedRunning(
  board: Board,
  ranking: Ranking,
): { cpu: number; thread: Thread; rank: number }[] {
  return board.running
    .flatMap((thread, cpu) => (thread ? [{ cpu, thread, rank: ranking.rank(thread, board.now) }] : []))
    .sort((a, b) => b.rank - a.rank || b.cpu - a.cpu);
}

/** Says why a thread that has just become ready displaces nobody. */
function explainWaiting(board: Board, { ranking, preempts, quantum }: TextbookPolicy, mayUse: MayUse): void {
  const { now } = board;
  const running =
    ranking && preempts ? rankedRunning(board, ranking).map(({ thread }) => thread) : board.running;
  for (const waiter of board.ready) {
    if (!waiter.isNewcomer || waiter.readySince < now) continue;
    const holder = running.find((thread) => thread?.cpu !== undefined && mayUse(waiter, thread.cpu));
    if (holder?.cpu === undefined || holder.dispatchedAt === now) continue;
    const say = (why: string, rule?: number): void =>
      board.say('keep', holder, { why: `${waiter.name} waits: ${why}`, rule }, holder.cpu);
    if (board.isSwitching(holder.cpu)) say(`the switch to ${holder.name} is not over`);
    else if (ranking && preempts) {
      const [own, other] = [ranking.rank(holder, now), waiter.rank];
      if (own === other)
        say(`it ties with ${holder.name} at ${ranking.show(own)}, and a tie does not preempt`, 2);
      else say(`${holder.name} has ${ranking.merit}, ${ranking.show(own)} against ${ranking.show(other)}`);
    } else if (quantum) say(`it does not cut the quantum of ${holder.name} short`, 4);
    else say(`${holder.name} runs until it blocks or ends`);
  }
}
