/** Runs a hosted program's body for `hcall`, and moves its arguments in and out of its own memory. */
import type { Cpu } from '../../cpu/cpu';
import { Reg } from '../../cpu/isa/registers';
import { Errno } from '../abi/errno';
import { syscallNumber } from '../abi/syscalls';
import { attempt, fail, SyscallError } from '../errors';
import type { UserMemory } from '../memory/user';
import { encodeText } from '../text';
import {
  ARGUMENT_SPACE,
  type Hosted,
  type HostedProgram,
  type SyscallArgument,
  type SyscallRequest,
  syscall,
} from './program';

/** Stands for the instructions that a compiled program would have run between two system calls. */
const CYCLES_PER_CALL = 100;
const ARGUMENT_REGISTERS = 6;
const INTERNAL_ERROR_STATUS = 70;

export class HostedRunner {
  private body: Hosted<never> | undefined;
  private request: SyscallRequest | undefined;
  private buffers: { readonly address: number; readonly bytes: Uint8Array }[] = [];

  private constructor(private readonly begin: (emptyHandler: number) => Hosted<number>) {}

  static start(program: HostedProgram, argv: readonly string[], env: readonly string[]): HostedRunner {
    return new HostedRunner((emptyHandler) => program({ argv, env, emptyHandler }));
  }

  /** The runner for the child of the `clone` that this program is making. */
  fork(): HostedRunner {
    const child = this.request?.child ?? fail('EINVAL');
    return new HostedRunner(() => child);
  }

  /** programs/boot/hosted.s keeps the argument space in s0 and the empty handler in s1. */
  resume(cpu: Cpu, user: UserMemory): void {
    const { x } = cpu;
    cpu.cycle += CYCLES_PER_CALL;
    for (const { address, bytes } of this.buffers) attempt(() => bytes.set(user.read(address, bytes.length)));
    this.body ??= runToExit(() => this.begin(x[Reg.s1]));
    for (let result = x[Reg.a0]; ; ) {
      this.request = this.body.next(result).value;
      try {
        x.set(this.place(this.request.args, user, x[Reg.s0]), Reg.a0);
        x[Reg.a7] = syscallNumber(this.request.name);
        return;
      } catch (thrown) {
        if (!(thrown instanceof SyscallError)) throw thrown;
        result = -Errno[thrown.errno];
      }
    }
  }

  private place(args: readonly SyscallArgument[], user: UserMemory, space: number): number[] {
    let used = 0;
    const store = (bytes: Uint8Array): number => {
      const address = space + used;
      used += (bytes.length + 7) & ~7;
      if (used > ARGUMENT_SPACE) fail('E2BIG');
      user.write(address, bytes);
      return address;
    };
    const storeText = (text: string): number => store(encodeText(`${text}\0`));
    this.buffers = [];
    return Array.from({ length: ARGUMENT_REGISTERS }, (_, index) => {
      const argument = args[index] ?? 0;
      if (typeof argument === 'number') return argument;
      if (typeof argument === 'string') return storeText(argument);
      if (!(argument instanceof Uint8Array))
        return store(new Uint8Array(Int32Array.from([...argument.map(storeText), 0]).buffer));
      const address = store(argument);
      this.buffers.push({ address, bytes: argument });
      return address;
    });
  }
}

/** A bug in a command ends that one process, as it would on any system, and not the machine. */
function* runToExit(main: () => Hosted<number>): Hosted<never> {
  let status = INTERNAL_ERROR_STATUS;
  try {
    status = yield* main();
  } catch (thrown) {
    const message = encodeText(
      `internal error: ${thrown instanceof Error ? thrown.message : String(thrown)}\n`,
    );
    yield syscall('write', 2, message, message.length);
  }
  for (;;) yield syscall('exit_group', status);
}
