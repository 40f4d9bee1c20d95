/** The three port calls, which are Orrery's own, and the calls that a thread cannot make while it is away. */
import type { SyscallName } from '../abi/syscalls';
import { fail } from '../errors';
import { freeDescriptor } from '../files/descriptors';
import type { KernelCode } from '../steps';
import type { Call, SomeHandlers } from '../syscalls/handler';
import type { Task } from '../tasks/task';
import { Port } from './port';
import { enterPort, leavePort } from './visit';

export const PORT_CALLS = {
  port_create: (call, entry, stack) => {
    if (entry % 4 !== 0) fail('EINVAL');
    return call.task.files.install(freeDescriptor(call), new Port(call.task, entry >>> 0, stack), false);
  },
  port_call: callPort,
  *port_return(call, result) {
    if (!call.task.visit) fail('EINVAL');
    yield* leavePort(call, result);
    return result;
  },
} satisfies SomeHandlers;

/** Like execve, it succeeds by returning into other code. The caller's result comes from port_return. */
function* callPort(call: Call, fd: number, first: number, second: number, third: number): KernelCode<number> {
  const { kernel, task } = call;
  const { file: port } = task.files.get(fd);
  if (!(port instanceof Port)) fail('EBADF');
  // The owner's code will run with the caller's rights, and the caller's tracer will see the owner's memory.
  if (!isSameUser(task, port)) fail('EPERM');
  if (port.visitor === task) fail('EDEADLK');
  port.hold();
  try {
    yield* enterPort(call, port, [first, second, third]);
  } catch (thrown) {
    yield* port.drop(kernel);
    throw thrown;
  }
  return 0;
}

function isSameUser({ credentials: { user: mine } }: Task, { credentials: { user: theirs } }: Port): boolean {
  return mine.real === theirs.real && mine.effective === theirs.effective && mine.saved === theirs.saved;
}

/** Each would tie the thread's own process to memory in which it is only a guest. */
const ONLY_AT_HOME: ReadonlySet<string> = new Set<SyscallName>([
  'clone',
  'batch_fork',
  'execve',
  'port_create',
  'rt_sigaction',
  'rt_sigreturn',
  'sigaltstack',
  'set_tid_address',
  'set_robust_list',
]);

export function checkVisitorMayCall({ visit }: Task, name: string): void {
  if (visit && ONLY_AT_HOME.has(name)) fail('EPERM');
}
