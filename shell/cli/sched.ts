/** The options of `orrery sched`. The solver itself, in shell/exercises/, is loaded only when it is used. */

import { type Command, Option } from 'commander';
import { runSched } from '../exercises/command';
import type { SchedFlags } from '../exercises/flags';

const EXAMPLES = `
A workload is a CSV table with the columns name, arrival, and service or bursts (CPU, I/O, CPU...);
and optionally priority, nice, period, deadline, threads and affinity.

  orrery sched jobs.csv --policy rr --quantum 4 --explain
  orrery sched A:0:3 B:2:6 C:4:2+3+1 --compare fcfs,rr:1,rr:4,srt
  orrery sched A:0:10:period=20 B:0:25:period=50 --policy rm --svg chart.svg
  orrery sched --random 5 --seed 7 --policy hrrn`;

export function registerSched(program: Command): void {
  const collect = (job: string, earlier: string[] = []): string[] => [...earlier, job];
  const command = program
    .command('sched')
    .description('solve a scheduling exercise, by running its jobs on the kernel')
    .argument('[workload...]', 'a file, - for standard input, or jobs written as NAME:ARRIVAL:SERVICE')
    .optionsGroup('The policy:')
    .option('-p, --policy <name>', 'such as fcfs (the default), rr, srt, feedback, cfs, gang or edf')
    .option('--list', 'list the policies')
    .option('-q, --quantum <time>', 'the quantum (default: 1)')
    .option('--levels <n>', "feedback's number of levels (default: 8)")
    .option('--no-preempt', 'priorities without preemption')
    .option('--ageing [time]', 'a job gains a step of priority for each such wait (default: 1)')
    .option('--predict', 'spn, srt and hrrn go by an average of past bursts')
    .option('--alpha <weight>', "the latest burst's weight in that average, or 'mean' (default: 0.5)")
    .option('--estimate <time>', 'the prediction for a first burst (default: 10)')
    .optionsGroup('The machine:')
    .option('--cpus <n>', 'number of CPUs, 1 to 64 (default: 1)')
    .option(
      '--queues <how>',
      'how they share the jobs: global (the default), static, per-cpu or master-slave',
    )
    .option('--switch-cost <time>', 'the time that a change of job takes (default: 0)')
    .option('--until <time>', 'stop here (default: when all have ended; periodic tasks get one hyperperiod)')
    .optionsGroup('Ties:')
    .option('--tie-order <list>', 'who joins the queue first at one instant (default: arrival,io,preempted)')
    .option('--preempted-first', 'the same as --tie-order preempted')
    .option(
      '--tie-break <rule>',
      'among equals: longest-waiting (the default), shortest-waiting, arrival, file or name',
    )
    .option('--ties-preempt', 'a job that becomes ready preempts its equal')
    .optionsGroup('Input and output:')
    .option('--explain', 'give each decision, with the ready queue and the rule that broke a tie')
    .option('--compare [policies]', 'set policies side by side, as in fcfs,rr:1,rr:4')
    .option('--watch', 'open the run in the live views and the debugger')
    .option('--json', 'print JSON')
    .option('--csv', 'print the table as CSV')
    .option('--svg [file]', 'draw the chart as SVG')
    .option('-o, --output <file>', 'write to a file, not to standard output')
    .option('--random <n>', 'make up an exercise of so many jobs')
    .option('--seed <n>', 'which one; the same seed repeats it')
    .option('--answers', 'show its solution too')
    .option('--decimal <mark>', 'point or comma, for a file in which 1,500 could be either')
    .option('--events <file>', 'write every kernel event, as JSON Lines')
    .option('--trace <file>', 'write a timeline in Chrome trace format, for Perfetto')
    .addHelpText('after', EXAMPLES);
  // Other spellings that people try.
  for (const flags of ['--aging [time]', '--horizon <time>', '--non-preemptive'])
    command.addOption(new Option(flags).hideHelp());
  command.addOption(new Option('--jobs, --job <jobs>').argParser(collect).hideHelp());
  command.action(async (words: string[]) => {
    process.exitCode = await runSched(words, command.optsWithGlobals<SchedFlags>());
  });
}
