/** The columns of a workload, and the English and Spanish headings that mean each. */

// biome-ignore format: one column a row
const HEADINGS = {
  name: 'name, process, job, task, id, pid, process name, job name, task name, process id, job id, task id, process no, process number, proc, p, nombre, proceso, trabajo, tarea, identificador, nombre proceso, id proceso, procesos, processes, jobs',
  arrival: 'arrival, arrive, arrives, arrived, at, ta, release, offset, phase, submit, submitted, submission, llegada, llega, tll, ll, entrada, arribo, activacion, desfase, fase',
  service: 'service, burst, cpu, cpu burst, bt, ts, duration, length, execution, exec, run, runtime, running, processing, computation, work, wcet, cost, c, servicio, duracion, rafaga, rafaga cpu, duracion rafaga, ejecucion, computo, uso cpu, procesamiento, tcpu',
  bursts: 'bursts, cpu bursts, cpu io, cpu io bursts, cpu i o, cpu i o bursts, rafagas, rafagas cpu, cpu e s, rafagas cpu e s',
  priority: 'priority, prio, pri, pr, prioridad',
  nice: 'nice, niceness, nice value, ni',
  period: 'period, periodo',
  deadline: 'deadline, relative deadline, plazo, plazo relativo, limite',
  due: 'due, absolute deadline, plazo absoluto, vencimiento, fecha limite',
  threads: 'threads, thread count, number threads, hilos, hebras, numero hilos',
  affinity: 'affinity, afinidad',
} as const;

export type Column = keyof typeof HEADINGS;

const TASK_LETTERS: Readonly<Record<string, Column>> = { c: 'service', t: 'period', d: 'deadline' };

/** "Tiempo de llegada" and "Arrival time" are both just an arrival. */
const FILLER = /\b(times?|of|tiempos?|instante|momento|hora|t|de|del|la|en)\b/g;
const IN_BRACKETS = /[([]([^)\]]*)[)\]]/g;
const UNIT = /\b(ns|us|ms|s|sec|seg|seconds|segundos|min)$/;

export const KNOWN_HEADINGS: ReadonlyMap<string, Column> = new Map(
  Object.entries(HEADINGS).flatMap(([column, list]) =>
    list.split(', ').map((heading): [string, Column] => [heading.replaceAll(' ', ''), column as Column]),
  ),
);

function wordsOf(text: string): string {
  const spaced = text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replace(/[µμ]/g, 'u');
  return spaced
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();
}

/** A heading without its case, accents, punctuation, filler words or unit. */
export function bareHeading(heading: string): string {
  const words = wordsOf(heading.replace(IN_BRACKETS, ' '));
  const whole = words.replace(FILLER, '').replaceAll(' ', '');
  if (KNOWN_HEADINGS.has(whole)) return whole;
  return words.replace(UNIT, '').replace(FILLER, '').replaceAll(' ', '').replace(/time$/, '') || words;
}

export function columnOf(heading: string): Column | undefined {
  const bare = bareHeading(heading);
  // Alone, the word that is filler elsewhere is the service time.
  return KNOWN_HEADINGS.get(bare) ?? (bare === 'time' || bare === 'tiempo' ? 'service' : undefined);
}

/** What each heading of a table means. Beside C, the letters T and D are those of real-time textbooks. */
export function columnsOf(headings: readonly string[]): (Column | undefined)[] {
  const letters = headings.map(
    (heading) => /^(\w) ?i?$/.exec(wordsOf(heading.replace(IN_BRACKETS, ' ')))?.[1] ?? '',
  );
  return headings.map(
    (heading, index) =>
      columnOf(heading) ?? (letters.includes('c') ? TASK_LETTERS[letters[index]] : undefined),
  );
}

/** The unit that a heading such as "Burst (ms)" names. */
export function unitOf(heading: string): string | undefined {
  const unit = UNIT.exec(wordsOf(heading).replace(/\be s$/, ''))?.[1];
  return unit?.startsWith('se') ? 's' : unit;
}

export function meansInputOutput(heading: string): boolean {
  return /^(cpu\d|(io|es|entradasalida)(bursts?|duration|duracion)?\d*)$/.test(
    wordsOf(heading).replace(FILLER, '').replaceAll(' ', ''),
  );
}
