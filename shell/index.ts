/** Orrery as a library. Everything exported here keeps working in every later release. */
import { formatDiagnostic } from '../asm';
import type { OutputStream } from '../cpu/devices/terminal';
import type { KernelEvent } from '../kernel/events';
import { encodeText } from '../kernel/text';
import { programFromElf } from './session/first-program';
import { type MachineSettings, Session } from './session/session';
import { rememberSources } from './session/symbols';
import { assembleProgram } from './toolchain';

export type { EventKind, KernelEvent } from '../kernel/events';
export type { Policy, PolicyContext, PolicyFactory, PolicyTask } from '../kernel/sched/custom';

export interface Assembled {
  /** A static ELF executable; undefined if there were errors. */
  readonly elf: Uint8Array | undefined;
  /** The errors and warnings, as the command line prints them. */
  readonly messages: readonly string[];
}

/** `path` is the name in messages and in the line table, and says where `.include` looks. */
export function assemble(source: string | Uint8Array, path = 'program.s'): Assembled {
  const result = assembleProgram([{ path, content: source }]);
  if (result.ok) rememberSources(result.elf, result.sources);
  const messages = result.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic));
  return { elf: result.ok ? result.elf : undefined, messages };
}

export interface BootOptions extends MachineSettings {
  /** An ELF executable, or the name of a bundled program such as `hello` or `sh`. */
  readonly program: Uint8Array | string;
  readonly args?: readonly string[];
  /** A host folder to show, read-only, as the working directory. By default the machine sees none. */
  readonly folder?: string;
  readonly onOutput?: (bytes: Uint8Array, stream: OutputStream) => void;
}

export interface Orrery {
  /** Simulated time: ten million cycles make a second. */
  readonly cycle: number;
  /** The program's exit status, or 128 + its signal; undefined until it has ended. */
  readonly status: number | undefined;
  /** Runs until the program ends, the cycles are used, or only input could wake the machine. */
  run(cycles?: number): 'exited' | 'time' | 'idle';
  /** One instruction, interrupt entry or kernel step. Returns the CPU that took it; undefined if all are idle. */
  step(): number | undefined;
  registers(cpu?: number): { readonly pc: number; readonly psw: number; readonly x: readonly number[] };
  /** Returns the function that stops listening. */
  observe(listener: (event: KernelEvent) => void): () => void;
  /** Gives the program standard input. */
  write(input: string | Uint8Array): void;
  endInput(): void;
}

/** Makes a machine that has not yet run a cycle. */
export function boot({ program, args = [], onOutput = () => {}, ...settings }: BootOptions): Orrery {
  const first =
    typeof program === 'string'
      ? { path: `/bin/${program}`, argv: [program, ...args] }
      : programFromElf(program, ['program', ...args]);
  const session = new Session({
    ...settings,
    program: first,
    terminal: { write: onOutput },
    console: 'stream',
  });
  const { machine, events } = session.kernel;
  return {
    get cycle(): number {
      return machine.now;
    },
    get status(): number | undefined {
      return session.status;
    },
    run: (cycles = Infinity) => {
      const until = machine.now + cycles;
      while (session.status === undefined) {
        if (machine.run(until) !== 'paused') return machine.nextActivityAt === Infinity ? 'idle' : 'time';
      }
      return 'exited';
    },
    step: () => machine.step()?.id,
    registers: (id = 0) => {
      const cpu = machine.cpus[id];
      if (!cpu) throw new RangeError(`there is no CPU ${id}`);
      return { pc: cpu.pc, psw: cpu.psw >>> 0, x: [...cpu.x] };
    },
    observe: (listener) => events.subscribe(listener),
    write: (input) => machine.terminal.type(typeof input === 'string' ? encodeText(input) : input),
    endInput: () => machine.terminal.endInput(),
  };
}
