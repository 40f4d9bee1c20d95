/** sched: each CPU's run queue, from /proc/sched_debug. */
import { Failure, UsageError } from '../libc/errors';
import { print, readFile } from '../libc/io';
import { defineCommand } from './command';

export const SCHED = defineCommand({
  name: 'sched',
  summary: "print each CPU's run queue, with the fair class's red-black tree",
  synopsis: 'sched [queues] [-c CPU]',
  options: { '-c, --cpu CPU': 'only this CPU; may be a list such as 0,2' },
  notes: 'A tree lies on its side, with the task that would be picked next at the top.',
  *run(args) {
    const [subcommand = 'queues', extra] = args.operands;
    if (subcommand !== 'queues') throw new UsageError(`unknown subcommand '${subcommand}'`);
    if (extra !== undefined) throw new UsageError(`extra operand '${extra}'`);
    const queues = (yield* readFile('/proc/sched_debug')).split(/^(?=cpu \d+:)/m);
    const chosen = args.list('c').map((cpu) => {
      if (/^\d+$/.test(cpu) && Number(cpu) < queues.length) return queues[Number(cpu)];
      throw new Failure(`there is no CPU '${cpu}'; the last is ${queues.length - 1}`);
    });
    yield* print((args.has('c') ? chosen : queues).join(''));
    return 0;
  },
});
