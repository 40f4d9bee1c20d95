/** Runs programs and scripts on a machine inside the test's own process. */
import { deepStrictEqual } from 'node:assert';
import { CYCLES_PER_MS, CYCLES_PER_SECOND } from '../../cpu/clock';
import type { ConsoleKind } from '../../kernel/drivers/tty';
import { ORPHAN_GRACE, runBatch } from '../../shell/session/batch';
import { programFromElf, shellProgram } from '../../shell/session/first-program';
import { assembleSource } from '../../shell/session/programs';
import { type FirstProgram, type MachineSettings, Session } from '../../shell/session/session';
import { brokenInvariants, census, leaveKernel, NOTHING_HELD } from './invariants';

export interface TestOptions extends MachineSettings {
  readonly args?: readonly string[];
  /** All of standard input. */
  readonly input?: string | Uint8Array;
  readonly folder?: string;
  readonly maxCycles?: number;
  readonly console?: ConsoleKind;
  readonly translateAfter?: number;
}

/** A booted machine, and what it has printed. `output` has both streams, as a terminal would show them. */
export class TestMachine {
  readonly session: Session;
  private readonly written: { bytes: Uint8Array; stream: string }[] = [];

  constructor(
    program: FirstProgram,
    private readonly options: TestOptions = {},
  ) {
    const write = (bytes: Uint8Array, stream: string) => this.written.push({ bytes, stream });
    this.session = new Session({ console: 'stream', ...options, program, terminal: { write } });
  }

  get kernel() {
    return this.session.kernel;
  }

  get stdout() {
    return this.text('stdout');
  }

  get stderr() {
    return this.text('stderr');
  }

  get output() {
    return this.text();
  }

  /** Lets simulated time pass, and stops outside the kernel. */
  advance(milliseconds: number): void {
    const { machine } = this.kernel;
    const until = machine.now + milliseconds * CYCLES_PER_MS;
    while (machine.run(until) === 'paused');
    leaveKernel(this.kernel);
  }

  /** Types at the terminal, lets time pass, and returns what was printed meanwhile. */
  type(keys: string, milliseconds = 100): string {
    const before = this.output.length;
    this.kernel.machine.terminal.type(Buffer.from(keys));
    this.advance(milliseconds);
    return this.output.slice(before);
  }

  /** Runs to the end as the command line would, powers off, and checks that nothing has leaked. */
  finish(grace = 0) {
    const { input = '', maxCycles = 120 * CYCLES_PER_SECOND } = this.options;
    const { terminal } = this.kernel.machine;
    terminal.type(Buffer.from(input));
    terminal.endInput();
    const batch = runBatch(this.session, { maxCycles, grace });
    let state = batch.next();
    while (!state.done) state = batch.next();
    const { stdout, stderr, output } = this;
    const cycles = this.kernel.machine.now;
    const exits = [...this.kernel.statistics.exits];

    this.session.powerOff();
    while (this.kernel.machine.run(this.kernel.machine.now + 60 * CYCLES_PER_SECOND) === 'paused');
    deepStrictEqual(brokenInvariants(this.kernel), []);
    deepStrictEqual(census(this.kernel), NOTHING_HELD);
    return { status: state.value, stdout, stderr, output, cycles, exits };
  }

  private text(only?: string): string {
    const pieces = this.written.filter(({ stream }) => only === undefined || stream === only);
    return Buffer.concat(pieces.map(({ bytes }) => bytes)).toString();
  }
}

export function assembleOrThrow(source: string, path = 'test.s'): Uint8Array {
  const messages: string[] = [];
  const elf = assembleSource({ path, content: source }, (text) => messages.push(text));
  if (!elf) throw new Error(messages.join('\n'));
  return elf;
}

export function bootElf(elf: Uint8Array, options: TestOptions = {}): TestMachine {
  return new TestMachine(programFromElf(elf, ['test', ...(options.args ?? [])]), options);
}

export function bootScript(script: string, options: TestOptions = {}): TestMachine {
  return new TestMachine(shellProgram(['-c', script, ...(options.args ?? [])]), options);
}

/** The interactive shell on a terminal, at its first prompt. */
export function bootShell(options: TestOptions = {}): TestMachine {
  const machine = new TestMachine(shellProgram(['-i']), { console: 'terminal', ...options });
  machine.advance(50);
  return machine;
}

/** As `orrery run`. */
export function runElf(elf: Uint8Array, options: TestOptions = {}) {
  return bootElf(elf, options).finish(ORPHAN_GRACE);
}

export function runSource(source: string, options: TestOptions = {}) {
  return runElf(assembleOrThrow(source), options);
}

export function runBundled(name: string, options: TestOptions = {}) {
  const program = { path: `/bin/${name}`, argv: [name, ...(options.args ?? [])] };
  return new TestMachine(program, options).finish(ORPHAN_GRACE);
}

/** As `orrery sh -c`. */
export function runScript(script: string, options: TestOptions = {}) {
  return bootScript(script, options).finish();
}
