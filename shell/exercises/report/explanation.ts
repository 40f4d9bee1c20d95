/** `--explain`: the tie rules, and each decision with the ready queue that it was made from. */
import { hasTrait } from '../../../kernel/sched/policies/names';
import type { Entry, TieRules } from '../../../kernel/sched/textbook/policy';
import type { Exercise } from '../exercise';
import type { Decision, Solution } from '../solution';
import { tabulated } from './layout';

const ENTRIES: Readonly<Record<Entry, string>> = {
  arrival: 'new arrivals in file order',
  io: 'I/O completions in the order in which they blocked',
  preempted: 'the preempted job',
};

const WINNERS: Readonly<Record<TieRules['winner'], string>> = {
  'longest-waiting': 'the one longest in the ready queue',
  'shortest-waiting': 'the one that joined the ready queue last',
  arrival: 'the one that arrived first',
  file: 'the one listed first',
  name: 'the first by name',
};

export function tieRules({ settings: { ties, levels } }: Exercise): string[] {
  return [
    `At one instant the ready queue takes ${ties.order.map((entry) => ENTRIES[entry]).join(', then ')}.`,
    `Among equals ${WINNERS[ties.winner]} wins, and ${ties.preempts ? 'a newcomer preempts its equal' : 'a tie never preempts'}.`,
    'A job whose quantum ends while nothing else is ready gets a new quantum and is not demoted.',
    `Under rr and feedback an arrival does not cut a quantum short. Feedback has ${levels} levels.`,
    'spn, srt and hrrn look at the next CPU burst.',
  ];
}

export function explanation({ exercise, decisions }: Solution): string[] {
  const { scale, cpus, policy } = exercise;
  const rows = decisions.flatMap((decision, index) => {
    const { cycle, ready, outcome } = decision;
    const time = cycle === decisions[index - 1]?.cycle ? '' : scale.show(cycle);
    const lines = [sentence(decision, cpus)];
    if (outcome === 'run' && ready) lines.unshift(`ready queue: ${ready.join(', ')}`);
    return lines.map((line, at) => [at === 0 ? time : '', line]);
  });
  const isLinux = hasTrait(policy, "is Linux's");
  return [
    isLinux ? `Tie rules (${policy} follows Linux where they differ)` : 'Tie rules',
    ...tieRules(exercise).map((rule, index) => `  ${index + 1}. ${rule}`),
    '',
    ...tabulated([['Time', 'Decisions'], ...rows], [1]),
  ];
}

function sentence({ outcome, why, rule, onCpu, runner }: Decision, cpus: number): string {
  const place = cpus > 1 && onCpu !== undefined ? ` on CPU ${onCpu}` : '';
  const reason = rule ? `${why} (rule ${rule})` : why;
  if (outcome === 'run') return `→ ${runner} runs${place}: ${reason}`;
  return outcome === 'abort' ? `${reason}, and is aborted` : reason;
}
