/** `--json` and `--csv`. Times are in the workload's own units. */
import { analyse } from '../analysis';
import { type Figures, figuresOf, type JobFigures, lateJobs } from '../figures';
import type { Solution } from '../solution';
import { worstObserved } from './analysis-text';
import { hasQuantum, policyLabel, timelinesOf } from './chart';
import { tieRules } from './explanation';

type Cell = string | number | boolean | null | undefined;
type Fields = Record<string, Cell>;

function timeIn({ exercise }: Solution, cycles: number | undefined): number | null {
  return cycles === undefined ? null : exercise.scale.units(cycles);
}

function jobFields(solution: Solution, job: JobFigures): Fields {
  const { release, status } = job.run;
  const time = (cycles: number | undefined): number | null => timeIn(solution, cycles);
  return {
    name: release.spec.name,
    instance: release.instance,
    arrival: time(job.arrival),
    service: time(job.service),
    threads: release.threads > 1 ? release.threads : undefined,
    finish: time(job.finish),
    turnaround: time(job.turnaround),
    normalised: job.normalised ?? null,
    waiting: time(job.waiting),
    response: time(job.response),
    deadline: time(job.deadline) ?? undefined,
    missed: job.deadline === undefined ? undefined : job.missed === true,
    status: status === 'finished' ? undefined : status,
  };
}

function summaryFields(solution: Solution, figures: Figures): Fields {
  const { mean, throughput, utilisation, switches, switching, fairness, spread, deadlines } = figures;
  const time = (cycles: number | undefined): number | null => timeIn(solution, cycles);
  return {
    end: time(solution.end),
    meanTurnaround: time(mean.turnaround),
    meanNormalised: mean.normalised ?? null,
    meanWaiting: time(mean.waiting),
    meanResponse: time(mean.response),
    throughput,
    utilisation,
    switches,
    switchTime: time(switching),
    fairness: fairness ?? null,
    turnaroundSpread: time(spread?.deviation),
    deadlinesMet: deadlines?.met,
    deadlines: deadlines?.total,
  };
}

function analysisFields(solution: Solution, figures: Figures): object | undefined {
  const analysis = analyse(solution.exercise);
  if (!analysis) return undefined;
  const { tasks, hyperperiod, utilisation, bound, test, isSchedulable, isExact, table } = analysis;
  const { units } = solution.exercise.scale;
  return {
    hyperperiod: units(hyperperiod),
    utilisation,
    bound,
    test,
    schedulable: isSchedulable ?? null,
    exact: isExact,
    tasks: tasks.map((each) => ({
      name: each.task.spec.name,
      work: units(each.work),
      period: units(each.period),
      deadline: units(each.deadline),
      worstResponse: each.response && units(each.response),
      worstSeen: timeIn(solution, worstObserved(each, figures)),
    })),
    table: table?.slots.map(({ start, end, owner }) => ({
      start: units(start),
      end: units(end),
      job: solution.exercise.workload[owner.position ?? 0].name,
    })),
  };
}

export function jsonOf(solution: Solution): object {
  const { exercise, decisions } = solution;
  const { policy, cpus, settings, scale } = exercise;
  const { units } = scale;
  const figures = figuresOf(solution);
  const timeline = timelinesOf(solution)
    .flat()
    .sort((a, b) => a.start - b.start);
  return {
    policy,
    quantum: hasQuantum(exercise) ? units(settings.quantum) : undefined,
    cpus,
    jobs: figures.jobs.map((job) => jobFields(solution, job)),
    timeline: timeline.map(({ cpu, start, end, slice }) => {
      const release = slice?.isSwitch ? undefined : slice?.run.release;
      return {
        cpu,
        start: units(start),
        end: units(end),
        job: release?.spec.name ?? null,
        instance: release?.instance,
        thread: release && release.threads > 1 ? slice?.thread : undefined,
        switchTo: slice?.isSwitch ? slice.run.release.spec.name : undefined,
      };
    }),
    ...summaryFields(solution, figures),
    misses:
      figures.deadlines &&
      lateJobs(figures).map(({ run: { release }, deadline }) => ({
        job: release.spec.name,
        instance: release.instance,
        deadline: timeIn(solution, deadline),
      })),
    analysis: analysisFields(solution, figures),
    ...(settings.explains && {
      rules: tieRules(exercise),
      decisions: decisions.map(({ cycle, onCpu, outcome, run, why, rule, ready }) => ({
        time: units(cycle),
        cpu: onCpu,
        event: outcome,
        job: run.release.spec.name,
        why,
        rule,
        ready,
      })),
    }),
  };
}

/** An array's items get a line each. Characters that a terminal would obey are escaped. */
export function jsonText(value: object): string {
  const field = ([key, item]: [string, unknown]): string => {
    const isList = Array.isArray(item) && item.length > 0;
    const text = isList
      ? `[\n    ${item.map((each) => JSON.stringify(each)).join(',\n    ')}\n  ]`
      : JSON.stringify(item);
    return `  "${key}": ${text}`;
  };
  const text = Array.isArray(value)
    ? `[\n${value.map((each) => jsonText(each).trimEnd()).join(',\n')}\n]\n`
    : `{\n${Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .map(field)
        .join(',\n')}\n}\n`;
  return text.replace(
    /[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** One policy gives a row for each job, and several give a row for each policy. */
export function csvOf(solutions: readonly Solution[]): string {
  const [first] = solutions;
  const records: Fields[] =
    solutions.length > 1
      ? solutions.map((each) => ({
          policy: policyLabel(each.exercise),
          ...summaryFields(each, figuresOf(each)),
        }))
      : figuresOf(first).jobs.map((job) => ({
          ...jobFields(first, job),
          name: job.run.release.declared.name,
        }));
  const keys = Object.keys(records[0] ?? {}).filter((key) =>
    records.some((record) => record[key] !== undefined),
  );
  return csvText([keys, ...records.map((record) => keys.map((key) => record[key]))]);
}

export function csvText(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(csvCell).join(',')}\n`).join('');
}

/** A spreadsheet would run text that begins like a formula. An apostrophe tells it not to. */
function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = /^\s*[=+\-@]/.test(cell) ? `'${cell}` : cell;
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
