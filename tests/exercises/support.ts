/** Running `orrery sched` inside the test's own process. */
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { vi } from 'vitest';
import { registerSched } from '../../shell/cli/sched';

export interface Answer {
  readonly jobs: {
    name: string;
    instance?: number;
    arrival: number;
    service: number;
    finish: number | null;
    turnaround: number;
    waiting: number;
    response: number;
    status?: string;
  }[];
  readonly timeline: { cpu: number; start: number; end: number; job: string | null; switchTo?: string }[];
  readonly cpus: number;
  readonly misses: { job: string; deadline: number }[];
  readonly decisions: { time: number; event: string; job: string; rule?: number; ready?: string[] }[];
  readonly analysis: {
    schedulable: boolean | null;
    exact: boolean;
    tasks: { worstResponse: number | null; worstSeen: number }[];
    table: { start: number; end: number; job: string }[];
  };
  readonly [figure: string]: unknown;
}

export const casePath = (name: string) => fileURLToPath(new URL(`cases/${name}`, import.meta.url));

/** A line is split at spaces, and NAME.csv in it is one of the cases. */
export async function sched(line: string | readonly string[]) {
  const words =
    typeof line === 'string'
      ? line.split(' ').map((word) => (/^[\w-]+\.csv$/.test(word) ? casePath(word) : word))
      : line;
  const result = { stdout: '', stderr: '', status: 0 };
  const spies = [
    vi.spyOn(process.stdout, 'once').mockReturnThis(),
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => {
      result.stdout += text;
      return true;
    }),
    vi.spyOn(console, 'error').mockImplementation((text) => {
      result.stderr += `${text}\n`;
    }),
  ];
  const program = new Command().exitOverride();
  registerSched(program);
  try {
    await program.parseAsync(['sched', ...words], { from: 'user' });
    result.status = Number(process.exitCode);
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
  return result;
}

export async function answer(line: string): Promise<Answer> {
  const { status, stdout, stderr } = await sched(`${line} --json`);
  if (status !== 0) throw new Error(`${line}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A letter for each unit of time, `.` for idle and `+` for a switch. CPUs are separated by slashes. */
export function letters({ timeline, cpus }: Answer): string {
  const lanes: string[] = new Array(cpus).fill('');
  for (const { cpu, start, end, job, switchTo } of timeline)
    lanes[cpu] += (job ?? (switchTo ? '+' : '.')).repeat(end - start);
  return lanes.join('/');
}

export const finishes = ({ jobs }: Answer) => jobs.map(({ finish }) => finish);
export const misses = (result: Answer) =>
  result.misses.map(({ job, deadline }) => `${job}@${deadline}`).join(' ');
