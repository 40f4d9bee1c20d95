/** One booted machine as the host sees it: the kernel, its first program, and the console's messages. */

import { posix, relative } from 'node:path';
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { LARGEST_SWAP } from '../../cpu/devices/disk';
import type { TerminalPort } from '../../cpu/devices/terminal';
import { Errno, type ErrnoName, errnoText } from '../../kernel/abi/errno';
import { bootKernel } from '../../kernel/boot';
import { chargeFor } from '../../kernel/bulk-work';
import type { ConsoleKind } from '../../kernel/drivers/tty';
import { HOME, type InstalledProgram, STUDENT_UID } from '../../kernel/files/root';
import type { Kernel } from '../../kernel/kernel';
import type { PolicyFactory } from '../../kernel/sched/custom';
import { JOB_PATH, type JobSet, submitJobs } from '../../kernel/sched/exercise';
import { shellStatus } from '../../kernel/tasks/ending';
import { INIT_PID } from '../../kernel/tasks/table';
import type { Task } from '../../kernel/tasks/task';
import { decodeText, encodeText } from '../../kernel/text';
import type { Command } from '../commands/index';
import { isSourcePath } from '../libc/files';
import { askEachTime, type FromHost, loggedFolder, openHostFolder } from './host-folder';
import { bundledElf, installedPrograms, TRAP_STUB } from './programs';
import { describeFault } from './reports';
import { assembleInMachine } from './sources';
import { Symbols } from './symbols';

export const CPU_RANGE = [1, 64] as const;
export const MEMORY_RANGE = [2 * 2 ** 20, 2 ** 30] as const;
export const DEFAULT_MEMORY = 64 * 2 ** 20;
export const DEFAULT_SWAP = 32 * 2 ** 20;
export const SWAP_RANGE = [0, LARGEST_SWAP] as const;

/** What the command line's machine options set. */
export interface MachineSettings {
  /** 1 to 64; 1 by default. */
  readonly cpus?: number;
  /** In bytes, 2 MiB to 1 GiB; 64 MiB by default. */
  readonly memory?: number;
  /** In bytes, up to 1 GiB; 32 MiB by default. */
  readonly swap?: number;
  readonly seed?: number;
  /** Run as uid 0 instead of 1000. */
  readonly root?: boolean;
  /** Division by zero gives SIGFPE. */
  readonly trapDivide?: boolean;
  /** Let a task lose the CPU in the middle of a system call. */
  readonly preempt?: boolean;
  /** A scheduling policy for every program but init, the shell and its commands. */
  readonly policy?: PolicyFactory;
  /** `interpreter` turns the translator off. Both give the same run. */
  readonly engine?: 'translator' | 'interpreter';
}

export interface FirstProgram {
  /** Where it is in the machine's file tree. */
  readonly path: string;
  readonly argv: readonly string[];
  /** Files to put in that tree first. */
  readonly files?: readonly InstalledProgram[];
}

export interface SessionOptions extends MachineSettings {
  readonly program: FirstProgram;
  readonly terminal: TerminalPort;
  readonly console: ConsoleKind;
  /** The host folder to show as /home/student. */
  readonly folder?: string;
  /** Commands that need the host, such as `debug`. */
  readonly extraCommands?: readonly Command[];
  /** Everything that the machine reads from the host's files passes through this, so that it can be logged. */
  readonly fromHost?: FromHost;
  /** How many instructions a page runs before it is translated. */
  readonly translateAfter?: number;
  /** Makes it the machine of an exercise, whose kernel takes no time. The first program must be JOB_PATH. */
  readonly jobSet?: JobSet;
}

const JOB: InstalledProgram = {
  path: JOB_PATH,
  program: { contents: () => bundledElf('programs/boot/job.s') },
};
/** About how often the bytes of a program are copied while it is assembled and linked. */
const COPIES_OF_AN_IMAGE = 8;
const SHUTDOWN_PATIENCE = 10 * CYCLES_PER_SECOND;

export class Session {
  readonly kernel: Kernel;
  /** The process that init starts; undefined until it has. */
  firstPid: number | undefined;
  /** That process's exit status, or 128 + its signal, once it has ended. The machine pauses there. */
  status: number | undefined;
  /** The user's policy has gone wrong, and the console has said how. */
  policyFailed = false;
  private readonly symbols = new WeakMap<ArrayBufferLike, Symbols>();

  constructor(private readonly options: SessionOptions) {
    const { cpus = 1, memory = DEFAULT_MEMORY, seed = 0, root = false, program, folder } = options;
    const { fromHost = askEachTime } = options;
    const user = root ? 'root' : 'student';
    const env = ['PATH=/bin', `HOME=${HOME}`, `USER=${user}`, `LOGNAME=${user}`, 'SHELL=/bin/sh'];
    this.kernel = bootKernel({
      cpus: checked('cpus', cpus, CPU_RANGE),
      memory: checked('memory', memory, MEMORY_RANGE) & ~0xfff,
      swap: checked('swap', options.swap ?? DEFAULT_SWAP, SWAP_RANGE),
      seed,
      ideal: options.jobSet !== undefined,
      translateAfter: options.engine === 'interpreter' ? Infinity : options.translateAfter,
      terminal: options.terminal,
      console: options.console,
      preemptible: options.preempt ?? false,
      policy: options.policy,
      trapImage: bundledElf(TRAP_STUB),
      loader: {
        get hostedImage(): Uint8Array {
          return bundledElf('programs/boot/hosted.s');
        },
        sigreturnImage: bundledElf('programs/boot/sigreturn.s'),
        translate: (path, content) =>
          isSourcePath(path) ? this.translate(path, content, fromHost) : undefined,
      },
      programs: [...installedPrograms(options.extraCommands), JOB, ...(program.files ?? [])],
      hostFolder: folder === undefined ? undefined : loggedFolder(openHostFolder(folder), fromHost),
      login: { ...program, uid: root ? 0 : STUDENT_UID, env, trapDivide: options.trapDivide ?? false },
    });
    this.followFirstProgram();
    this.reportMistakes();
    if (options.jobSet)
      submitJobs(this.kernel, options.jobSet, () => this.kernel.tasks.find(this.firstPid ?? 0));
  }

  /** Prints a message of the machine's own, among the programs' error output. */
  say(message: string): void {
    this.options.terminal.write(encodeText(`${message}\n`), 'stderr');
  }

  symbolsOf({ addressSpace }: Task): Symbols | undefined {
    return addressSpace && this.symbolsIn(addressSpace.executable.elf.bytes);
  }

  /** For addresses in kernel mode. */
  get kernelSymbols(): Symbols {
    return this.symbolsIn(bundledElf(TRAP_STUB));
  }

  /** Presses the power button, and runs until every program has been killed and the kernel has stopped. */
  powerOff(): void {
    const { machine, events } = this.kernel;
    const limit = machine.now + SHUTDOWN_PATIENCE;
    let off = false;
    events.on('power-off', () => {
      off = true;
      machine.pause();
    });
    machine.pressPowerButton();
    while (!off && machine.run(limit) === 'paused');
  }

  symbolsIn(elf: Uint8Array): Symbols {
    const symbols = this.symbols.get(elf.buffer) ?? new Symbols(elf, (path) => this.readSource(path));
    this.symbols.set(elf.buffer, symbols);
    return symbols;
  }

  /** A program names its own source files, so they are looked for only where it could read them itself. */
  private readSource(path: string): string | undefined {
    const { folder } = this.options;
    if (folder === undefined) return undefined;
    const inFolder = posix.isAbsolute(path) ? relative(folder, path) : path;
    const bytes = openHostFolder(folder).read([inFolder], 0, 2 ** 22);
    return bytes && decodeText(bytes);
  }

  /** A source may include other files, so what it assembles to is an answer of the host's. */
  private translate(path: string, content: Uint8Array, fromHost: FromHost): Uint8Array | 'has errors' {
    const { elf, messages, expanded } = fromHost(() => assembleInMachine(path, content, this.options.folder));
    chargeFor(this.kernel, content.length, 'characters');
    chargeFor(this.kernel, expanded, 'statements');
    chargeFor(this.kernel, COPIES_OF_AN_IMAGE * (elf?.length ?? 0), 'bytes');
    for (const message of messages) this.say(message);
    return elf ?? 'has errors';
  }

  private followFirstProgram(): void {
    const { events, machine, processors } = this.kernel;
    events.on('fork', ({ pid, child }) => {
      if (pid === INIT_PID) this.firstPid ??= child;
    });
    events.on('exit', (event) => {
      if (event.process !== this.firstPid || !event.last || this.status !== undefined) return;
      this.status = shellStatus(processors.here.current.process.ending ?? event);
      machine.pause();
    });
  }

  private reportMistakes(): void {
    const { events, processors } = this.kernel;
    events.on('exit', (event) => {
      const symbols = event.fault && this.symbolsOf(processors.here.current);
      if (event.fault && symbols) this.say(describeFault(event, event.fault, symbols));
    });
    events.on('exec-error', ({ path, explanation, errno }) => {
      const { program } = this.options;
      const isFirst =
        path === program.path &&
        !processors.here.current.process.hasExecuted &&
        processors.here.current.tid === this.firstPid;
      const reason = explanation ?? (isFirst ? whyNotStarted(program, errno) : undefined);
      if (reason) this.say(`${isFirst ? program.argv[0] : path}: cannot run: ${reason}`);
    });
    events.on('policy-error', ({ policy, message, stack }) => {
      this.policyFailed = true;
      const place = /([^/\\(]+:\d+):\d+\)?$/m.exec(stack ?? '')?.[1];
      this.say(`orrery: scheduling policy '${policy}': ${message}${place ? ` (at ${place})` : ''}`);
      this.kernel.machine.pause();
    });
  }
}

/** A program that was put in the machine's tree is there, so what is missing can only be its interpreter. */
function whyNotStarted({ path, files = [] }: FirstProgram, errno: ErrnoName): string {
  return errno === 'ENOENT' && files.some((file) => file.path === path)
    ? 'the interpreter on its #! line is not in the machine: a shell script begins with #!/bin/sh'
    : errnoText(Errno[errno]);
}

function checked(name: string, value: number, [least, most]: readonly [number, number]): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}
