/** Runs a hosted program's body for `hcall`, and moves its arguments in and out of its own memory. */
import type { Cpu } from '../../cpu/cpu';
import { Reg } from '../../cpu/isa/registers';
import { Access } from '../../cpu/mmu';
import { Cause, Fault } from '../../cpu/trap';
import { Errno } from '../abi/errno';
import { syscallNumber } from '../abi/syscalls';
import { attempt, fail, SyscallError } from '../errors';
import { delayOf } from '../memory/delay';
import type { Copy, UserMemory } from '../memory/user';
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
  /** What has yet to be copied: the results of the last call, or the arguments of the next. */
  private copies: Copy[] = [];
  /** The next call, while its arguments are being copied in. */
  private placed: { readonly registers: number[]; readonly results: Copy[] } | undefined;

  private constructor(private readonly begin: (emptyHandler: number) => Hosted<number>) {}

  static start(program: HostedProgram, argv: readonly string[], env: readonly string[]): HostedRunner {
    return new HostedRunner((emptyHandler) => program({ argv, env, emptyHandler }));
  }

  /** The runner for the child of the `clone` that this program is making. */
  fork(): HostedRunner {
    const child = this.request?.child ?? fail('EINVAL');
    return new HostedRunner(() => child);
  }

  /**
   * programs/boot/hosted.s keeps the argument space in s0 and the empty handler in s1. If a page of it is absent,
   * `hcall` takes a page fault like any load or store, and when it runs again it goes on from where it was.
   */
  resume(cpu: Cpu, user: UserMemory): void {
    const { x } = cpu;
    cpu.cycle += CYCLES_PER_CALL;
    this.copyAll(user);
    if (!this.placed) {
      this.placed = this.nextCall(x);
      cpu.cycle += this.request?.cycles ?? 0;
    }
    this.copyAll(user);
    x.set(this.placed.registers, Reg.a0);
    this.copies = this.placed.results;
    this.placed = undefined;
  }

  private copyAll(user: UserMemory): void {
    for (const copy of this.copies) {
      if (!attempt(() => delayOf(() => user.proceed(copy)))) continue;
      const cause = copy.access === Access.LOAD ? Cause.LOAD_PAGE_FAULT : Cause.STORE_PAGE_FAULT;
      throw new Fault(cause, copy.address + copy.done);
    }
    this.copies = [];
  }

  /** Runs the body up to its next call. `registers` are a0 to a7. */
  private nextCall(x: Int32Array): NonNullable<HostedRunner['placed']> {
    this.body ??= runToExit(() => this.begin(x[Reg.s1]));
    for (let result = x[Reg.a0]; ; ) {
      this.request = this.body.next(result).value;
      try {
        const results: Copy[] = [];
        const args = this.place(this.request.args, x[Reg.s0], results);
        return { registers: [...args, 0, syscallNumber(this.request.name)], results };
      } catch (thrown) {
        if (!(thrown instanceof SyscallError)) throw thrown;
        result = -Errno[thrown.errno];
      }
    }
  }

  private place(args: readonly SyscallArgument[], space: number, results: Copy[]): number[] {
    let used = 0;
    const store = (bytes: Uint8Array): number => {
      const address = space + used;
      used += (bytes.length + 7) & ~7;
      if (used > ARGUMENT_SPACE) fail('E2BIG');
      this.copies.push({ address, bytes, access: Access.STORE, done: 0 });
      return address;
    };
    const storeText = (text: string): number => store(encodeText(`${text}\0`));
    this.copies = [];
    return Array.from({ length: ARGUMENT_REGISTERS }, (_, index) => {
      const argument = args[index] ?? 0;
      if (typeof argument === 'number') return argument;
      if (typeof argument === 'string') return storeText(argument);
      if (!(argument instanceof Uint8Array))
        return store(new Uint8Array(Int32Array.from([...argument.map(storeText), 0]).buffer));
      const address = store(argument);
      results.push({ address, bytes: argument, access: Access.LOAD, done: 0 });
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
