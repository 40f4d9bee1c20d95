/** What the console says when a program has faulted, or when nothing can ever wake. */
import { signalName } from '../../kernel/abi/signals';
import type { KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import type { FaultReport } from '../../kernel/tasks/ending';
import { INIT_PID } from '../../kernel/tasks/table';
import type { Task } from '../../kernel/tasks/task';
import { hex } from '../../kernel/text';
import type { SourceLine, Symbols } from './symbols';

const CALL_SIZE = 4;

/** One line, in the form `FILE:LINE: ...` that editors can jump to, and the instruction below it. */
export function describeFault(
  { name, pid, signal }: KernelEvent<'exit'>,
  fault: FaultReport,
  symbols: Symbols,
): string {
  const label = symbols.labelAt(fault.pc);
  const here = symbols.lineAt(fault.pc);
  // A wild jump's target has no line, and a library routine's is no help: the jump or the last call says more.
  const jump = here || fault.jumpedFrom === undefined ? undefined : symbols.lineAt(fault.jumpedFrom);
  const inOwnCode = (here ?? jump)?.file.startsWith('programs/lib/') === false;
  const caller = inOwnCode ? undefined : symbols.lineAt(fault.returnAddress - CALL_SIZE);
  const place = here ?? jump ?? caller;
  const heading = `${place ? `${place.file}:${place.line}: ` : ''}${name} (pid ${pid}) killed by ${signalName(signal)}`;
  return [
    `${heading}: ${fault.description}, at pc ${hex(fault.pc)}${label ? ` <${label}>` : ''}`,
    ...quoted(here ?? jump),
    ...(caller ? [`  the last call was at ${caller.file}:${caller.line}`, ...quoted(caller)] : []),
  ].join('\n');
}

function quoted(source: SourceLine | undefined): string[] {
  return source?.text === undefined ? [] : [`${String(source.line).padStart(5)} | ${source.text.trim()}`];
}

/** Every task that the user's programs have made and that has not ended. */
export function userTasks({ tasks }: Kernel): Task[] {
  return [...tasks].filter((task) => !task.isKernelThread && task.tid !== INIT_PID && !task.exiting);
}

const MOST_LISTED = 20;

/** A line for each task, saying what it waits for, if anything. */
export function describeWaits(
  tasks: readonly Task[],
  symbolsOf: (task: Task) => Symbols | undefined,
): string[] {
  const lines = tasks.slice(0, MOST_LISTED).map((task) => {
    const who =
      task.process.threads.size > 1 ? `thread ${task.tid} of pid ${task.process.pid}` : `pid ${task.tid}`;
    const event =
      task.state === 'stopped' ? 'SIGCONT, because it is stopped' : task.sleeping?.queues[0].describe();
    const named = event?.replace(/0x[0-9a-f]{8}/, (address) => {
      const label = symbolsOf(task)?.labelAt(Number(address));
      return label ? `${address} <${label}>` : address;
    });
    return `${who} (${task.name}) ${named ? `waits for ${named}` : `is ${task.state}`}`;
  });
  return tasks.length > MOST_LISTED ? [...lines, `and ${tasks.length - MOST_LISTED} more`] : lines;
}
