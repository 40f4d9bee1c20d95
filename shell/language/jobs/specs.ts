/** Only the shell knows its jobs, so it turns `%1` into pids for the programs that take them. */
import type { Shell } from '../state';

const JOB_SPEC = /^%(\d+|[%+-])$/;

const TAKE_MANY_PIDS = ['kill', 'pmap', 'ps', 'renice', 'resume', 'suspend', 'why'];
/** Of a pipeline these get the first live process. A second pid would be read as a priority, a mask or a command. */
const TAKE_ONE_PID = ['chrt', 'debug', 'pstree', 'strace', 'taskset', 'trace'];
/** These run another command, whose name comes somewhere after their own options. */
const WRAPPERS = ['env', 'nice', 'sudo', 'timeout'];

export function expandJobSpecs(shell: Shell, argv: readonly string[]): readonly string[] {
  const names = argv.map((word) => word.replace(/^\/bin\//, ''));
  const taker = (WRAPPERS.includes(names[0]) ? names : [names[0]]).find(
    (name) => TAKE_MANY_PIDS.includes(name) || TAKE_ONE_PID.includes(name),
  );
  if (taker === undefined) return argv;
  return argv.flatMap((word) => {
    if (!JOB_SPEC.test(word)) return word;
    const job = shell.jobs.find(word);
    const pids = job.state === 'done' ? [job.processes[0].pid] : job.livePids;
    return (TAKE_ONE_PID.includes(taker) ? pids.slice(0, 1) : pids).map(String);
  });
}
