/** A debugging session inside the test's own process. */
import { createHash } from 'node:crypto';
import type { KernelEvent } from '../../kernel/events';
import type { Kernel } from '../../kernel/kernel';
import { Debugger } from '../../shell/debugger/debugger';
import { Interpreter } from '../../shell/debugger/interpreter';
import { begin, runToExecve } from '../../shell/debugger/target';
import { Transcript } from '../../shell/debugger/transcript';
import { Recording, type RunSettings } from '../../shell/replay/recording';
import { Timeline, type Work } from '../../shell/replay/timeline';
import { programFromElf } from '../../shell/session/first-program';
import type { FirstProgram, Session } from '../../shell/session/session';
import { assembleOrThrow } from '../support/machine';

export type Options = Partial<RunSettings> & { readonly reelLength?: number };

export const bundled = (name: string): FirstProgram => ({ path: `/bin/${name}`, argv: [name] });
export const source = (text: string): FirstProgram => programFromElf(assembleOrThrow(text), ['test']);

const histories = new WeakMap<Kernel, { count: number; latest: KernelEvent[] }>();

/** `fingerprint` includes the events of a machine that this was called on before it ran. */
export function keepHistory({ kernel }: Session) {
  const history = { count: 0, latest: [] as KernelEvent[] };
  histories.set(kernel, history);
  kernel.events.subscribe((event) => {
    history.latest[history.count++ % 50] = event;
  });
}

export function record(program: FirstProgram, options: Options = {}) {
  return new Recording({ console: 'stream', memory: 2 ** 21, ...options, program }, () => ({
    text: '',
    attach: keepHistory,
    write(bytes: Uint8Array) {
      this.text += Buffer.from(bytes);
    },
  }));
}

export function finish(work: Work) {
  for (const _ of work);
}

export class TestDebugger {
  readonly recording;
  readonly session;
  readonly interpreter;
  private readonly transcript = new Transcript();

  constructor(program: FirstProgram, options: Options = {}) {
    this.recording = record(program, options);
    const pid = runToExecve(this.recording) ?? 0;
    this.session = new Debugger(new Timeline(this.recording, options.reelLength), this.transcript);
    this.interpreter = new Interpreter(this.session);
    finish(begin(this.session, { kind: 'launch', pid }));
  }

  /** What the commands print. They must not fail. */
  run(commands: string) {
    const { output, errors } = this.attempt(commands);
    if (errors) throw new Error(`${commands}: ${errors}`);
    return output;
  }

  attempt(commands: string) {
    this.transcript.output = this.transcript.errors = '';
    finish(this.interpreter.run(commands));
    return { output: this.transcript.output, errors: this.transcript.errors };
  }

  value(expression: string) {
    return Number(/= (-?\w+)/.exec(this.run(`print ${expression}`))?.[1]);
  }

  /** Where the machine is, as `frame` says. */
  get place() {
    return this.run('frame');
  }

  /** The real machine, brought to the step in view. */
  get machine() {
    finish(this.session.timeline.makePresent());
    return this.recording;
  }
}

/** All of memory, every register and every task, read from the machine itself. */
export function fingerprint({ kernel }: Session) {
  return {
    memory: createHash('md5').update(kernel.machine.bus.ram).digest('hex'),
    cpus: kernel.machine.cpus.map(
      ({ x, pc, psw, sepc, scause, stval, cycle, instret, halted, stimecmp, mmu }) => ({
        ...{ x: [...x], pc, psw, sepc, scause, stval, cycle, instret, halted, stimecmp, satp: mmu.satp },
      }),
    ),
    tasks: [...kernel.tasks].map(
      ({ tid, state, stateSince, context, usage, scheduling, signals, process }) => ({
        ...{ tid, state, stateSince, x: [...context.x], pc: context.pc, usage: { ...usage } },
        ...{ vruntime: scheduling.entity.vruntime, pending: signals.pending.set | process.pending.set },
      }),
    ),
    events: histories.get(kernel)?.count,
    latest: histories.get(kernel)?.latest.slice(),
  };
}

/** factorial(5), which is 120, stored in `result`. The tests name its lines by number. */
export const FACTORIAL = `        .globl _start
_start: li   a0, 5
        call factorial
after:  la   t0, result
        sw   a0, 0(t0)
        li   a7, SYS_exit_group
        ecall
factorial:
        beqz a0, base
        addi sp, sp, -16
        sw   ra, 12(sp)
        sw   a0, 8(sp)
        addi a0, a0, -1
        call factorial
back:   lw   t1, 8(sp)
        mul  a0, a0, t1
        lw   ra, 12(sp)
        addi sp, sp, 16
        ret
base:   li   a0, 1
        ret
        .data
result: .word 0
table:  .word 10, 20, -30, 40
text:   .asciz "hi\\n"
`;

/** The child sets `shared` to 7 and exits with it; the parent exits with its own copy. */
export const FORKING = `
main:   call fork
        beqz a0, child
parent: li   a0, 0
        call wait
        lw   a0, shared
        call exit
child:  li   a0, 7
        sw   a0, shared, t0
leave:  lw   a0, shared
        call exit
        .data
shared: .word 1
`;

/** Counts in s1 until a handler for SIGUSR1 has run, and then exits with that signal's number. */
export const HANDLING = `
main:   li   a0, SIGUSR1
        la   a1, handler
        call signal
loop:   addi s1, s1, 1
        lw   a0, seen
        beqz a0, loop
        call exit
handler: sw  a0, seen, t0
        ret
        .data
seen:   .word 0
`;

/** Exits with the first byte of its input. */
export const READING = `
main:   li   a0, 0
        la   a1, buffer
        li   a2, 8
        li   a7, SYS_read
        ecall
got:    lbu  a0, buffer
        ret
        .data
buffer: .zero 8
`;
