/** The analysis of the periodic tasks, set beside what the run showed. */
import { counted } from '../../wording';
import { type Analysis, analyse, type TaskAnalysis } from '../analysis';
import { type Figures, lateJobs } from '../figures';
import { rounded } from '../scale';
import type { Solution } from '../solution';
import { greatest } from '../totals';
import { type Look, tabulated, wrapped } from './layout';

const MOST_STEPS = 8;
const MOST_SLOTS = 150;
const MOST_REFUSED = 10;

const TESTS: Readonly<Record<Analysis['test'], readonly [passed: string, failed: string]>> = {
  utilisation: ['the utilisation is at most 1', 'the utilisation is more than the CPUs can give'],
  'response time': ['every worst response is within its deadline', 'a worst response is past its deadline'],
  'processor demand': [
    'no interval has more work due than fits in it',
    'an interval has more work due than fits in it',
  ],
  table: ['the table meets every deadline', 'no table meets every deadline'],
  none: ['', ''],
};

/** Undefined if none of the task's releases finished. */
export function worstObserved({ task }: TaskAnalysis, { jobs }: Figures): number | undefined {
  return (
    greatest(
      jobs.flatMap(({ run, turnaround }) => (run.release.spec === task.spec ? (turnaround ?? []) : [])),
    ) || undefined
  );
}

export function analysisText({ exercise }: Solution, figures: Figures, { width }: Look): string[] {
  const analysis = analyse(exercise);
  if (!analysis) return [];
  const { show } = exercise.scale;
  const { tasks, hyperperiod, table, isExact } = analysis;
  const hasResponses = analysis.test === 'response time';
  const rows = tasks.map((each) => {
    const { task, work, period, deadline, response = 0, steps = [] } = each;
    const observed = worstObserved(each, figures);
    const common = [
      task.declared.name ?? '',
      show(work),
      show(period),
      show(deadline),
      rounded(work / period, 4),
    ];
    const seen = observed === undefined ? '-' : show(observed);
    if (!hasResponses) return [...common, seen];
    const trail =
      steps.slice(0, MOST_STEPS).map(show).join(', ') + (steps.length > MOST_STEPS ? ', ...' : '');
    return [
      ...common,
      seen,
      response === Infinity ? 'unbounded' : `${isExact ? '' : '≤ '}${show(response)}`,
      trail,
    ];
  });
  const headings = [
    'Task',
    'Work',
    'Period',
    'Deadline',
    'Share',
    'Worst seen',
    ...(hasResponses ? ['Worst response', 'Recurrence'] : []),
  ];
  const slots =
    table?.slots
      .slice(0, MOST_SLOTS)
      .map(({ owner, start, end }) => `${owner.name} ${show(start)}-${show(end)}`) ?? [];
  if (table && table.slots.length > MOST_SLOTS) slots.push(`and ${table.slots.length - MOST_SLOTS} more`);
  return [
    `Analysis: hyperperiod ${Number.isSafeInteger(hyperperiod) ? show(hyperperiod) : 'too long to count'}, ${utilisationText(analysis)}`,
    ...tabulated([headings, ...rows], [0, 7]),
    ...(table ? wrapped('Table:', slots, width) : []),
    verdictText(analysis),
    runText(figures, analysis),
  ];
}

function utilisationText({ utilisation, bound, test }: Analysis): string {
  const text = `utilisation ${rounded(utilisation, 4)}`;
  if (bound === undefined || test !== 'response time') return text;
  return `${text}, ${utilisation <= bound ? 'within' : 'above'} the Liu and Layland bound of ${rounded(bound, 4)}`;
}

function verdictText({ test, isSchedulable, table }: Analysis): string {
  const [passed, failed] = TESTS[test];
  if (isSchedulable !== undefined)
    return isSchedulable ? `Schedulable: ${passed}.` : `Not schedulable: ${failed}.`;
  if (test === 'none') return 'No test applies to this case, so only the run can tell.';
  if (table?.meetsDeadlines)
    return 'Not guaranteed: the table has room for all, but I/O or a switch can waste a slot.';
  return 'Not guaranteed: the test fails, but it is of a worse case than this one.';
}

function runText(figures: Figures, { isSchedulable }: Analysis): string {
  const late = lateJobs(figures);
  const refusals = refusalsText(figures);
  if (late.length > 0) {
    const { name } = late[0].run.release.declared;
    return `The run missed ${counted(late.length, 'deadline')}, the first of them ${name}'s${refusals}.`;
  }
  if (isSchedulable === false && !refusals)
    return 'The run ended before the first miss; a later --until shows it.';
  return `The run missed no deadline${refusals}.`;
}

function refusalsText({ jobs }: Figures): string {
  const refused = jobs.filter(({ run }) => run.status === 'refused');
  const names = [...new Set(refused.map(({ run }) => run.release.declared.name))];
  if (names.length === 0) return '';
  return `, having refused ${names.slice(0, MOST_REFUSED).join(', ')}${names.length > MOST_REFUSED ? ' and more' : ''}`;
}
