/** The answer to an exercise, as a page of text. */
import { counted } from '../../wording';
import { type Figures, figuresOf, type JobFigures } from '../figures';
import { rounded } from '../scale';
import type { Solution } from '../solution';
import { greatest } from '../totals';
import { analysisText } from './analysis-text';
import { policyLabel } from './chart';
import { explanation } from './explanation';
import { exactTimes, ganttChart } from './gantt';
import { type Look, page, percent, tabulated } from './layout';

export function textReport(solution: Solution, look: Look): string {
  const figures = figuresOf(solution);
  return page([
    [`${policyLabel(solution.exercise)}: ${conditions(solution)}`],
    ganttChart(solution, figures, look),
    exactTimes(solution, look),
    jobTable(solution, figures),
    systemFigures(solution, figures),
    analysisText(solution, figures, look),
    solution.exercise.settings.explains ? explanation(solution) : [],
  ]);
}

export function conditions({
  exercise: { workload, cpus, switchCost, scale, horizon, until },
}: Solution): string {
  const cost = switchCost > 0 ? `, switch cost ${scale.show(switchCost)}` : '';
  const span =
    until < Infinity
      ? `, to time ${scale.show(until)}`
      : horizon > 0
        ? `, released until ${scale.show(horizon)}`
        : '';
  return `${counted(workload.length, horizon > 0 ? 'task' : 'job')} on ${counted(cpus, 'CPU')}${cost}${span}`;
}

export function runName({ run: { release } }: Pick<JobFigures, 'run'>): string {
  return `${release.declared.name}${release.instance ? ` #${release.instance}` : ''}`;
}

function outcomeOf({ run, missed, deadline }: JobFigures, show: (cycles: number) => string): string {
  if (missed) return `MISSED at ${show(deadline ?? 0)}${run.status === 'finished' ? '' : `, ${run.status}`}`;
  return run.status === 'finished' ? (missed === false ? 'met' : '') : run.status;
}

function jobTable({ exercise }: Solution, { jobs, mean }: Figures): string[] {
  const { show, units } = exercise.scale;
  const time = (cycles: number | undefined): string => (cycles === undefined ? '-' : show(cycles));
  const average = (cycles: number | undefined): string =>
    cycles === undefined ? '-' : rounded(units(cycles));
  const ratio = (value: number | undefined): string => value?.toFixed(2) ?? '-';
  const given = (key: 'priority' | 'nice'): boolean =>
    exercise.workload.some((spec) => spec[key] !== undefined);
  const columns: [heading: string, cell: (job: JobFigures) => string, mean: string, isShown?: boolean][] = [
    ['Job', runName, 'Mean'],
    ['Arrival', (job) => time(job.arrival), ''],
    ['Service', (job) => time(job.service), ''],
    [
      'Threads',
      ({ run }) => String(run.release.threads),
      '',
      greatest(exercise.workload.map(({ threads }) => threads)) > 1,
    ],
    ['Priority', ({ run }) => String(run.release.spec.priority ?? '-'), '', given('priority')],
    ['Nice', ({ run }) => String(run.release.nice), '', given('nice')],
    ['Finish', (job) => time(job.finish), ''],
    ['Turnaround', (job) => time(job.turnaround), average(mean.turnaround)],
    ['Normalised', (job) => ratio(job.normalised), ratio(mean.normalised)],
    ['Waiting', (job) => time(job.waiting), average(mean.waiting)],
    ['Response', (job) => time(job.response), average(mean.response)],
    ['Deadline', (job) => time(job.deadline), '', jobs.some(({ deadline }) => deadline !== undefined)],
    ['', (job) => outcomeOf(job, show), ''],
  ];
  const shown = columns.filter(([, , , isShown = true]) => isShown);
  const rows = jobs.map((job) => shown.map(([, cell]) => cell(job)));
  return tabulated(
    [shown.map(([heading]) => heading), ...rows, shown.map(([, , last]) => last)],
    [0, shown.length - 1],
  );
}

function systemFigures({ exercise, end }: Solution, figures: Figures): string[] {
  const { show, units } = exercise.scale;
  const { finished, throughput, utilisation, busy, switches, switching, fairness, spread, deadlines } =
    figures;
  const capacity = end * exercise.cpus;
  const lost =
    switching > 0 ? `they took ${show(switching)}, or ${percent(switching / capacity)} of the time` : '';
  const rows = [
    ['Throughput', rounded(throughput, 3), `${counted(finished, 'job')} in ${show(end)}`],
    ['Utilisation', percent(utilisation), `busy for ${show(busy)} of ${show(capacity)}`],
    ['Switches', String(switches), lost],
  ];
  if (fairness !== undefined)
    rows.push(['Fairness', rounded(fairness, 3), "Jain's index: 1 if all jobs are slowed alike"]);
  if (spread) {
    const range = `standard deviation; from ${show(spread.least)} to ${show(spread.most)}`;
    rows.push(['Turnaround spread', rounded(units(spread.deviation)), range]);
  }
  if (deadlines) {
    const failures = (['missed', 'refused'] as const).flatMap((how) =>
      deadlines[how] > 0 ? [`${deadlines[how]} ${how}`] : [],
    );
    rows.push(['Deadlines met', `${deadlines.met} of ${deadlines.total}`, failures.join(', ')]);
  }
  return tabulated(rows, [0, 1, 2]);
}
