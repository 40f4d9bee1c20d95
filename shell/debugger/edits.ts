/** The changes that the debugger makes to a machine. Each is logged, and made again in every replay. */
import { PAGE_SIZE } from '../../cpu/bus';
import type { Cpu } from '../../cpu/cpu';
import { Line } from '../../cpu/trap';
import { Prot } from '../../kernel/abi/flags';
import { attempt } from '../../kernel/errors';
import type { AddressSpace } from '../../kernel/memory/address-space';
import { pageDown } from '../../kernel/memory/layout';
import { PROGRAM_PSW_BITS } from '../../kernel/tasks/context';
import type { Task } from '../../kernel/tasks/task';
import type { Session } from '../session/session';
import { INSTRUCTION_SIZE } from './scope';

export type Edit = (session: Session) => void;

/** Takes the trap in the kernel's place, so that the program goes on after the ebreak and is sent no SIGTRAP. */
export function skipEbreak(id: number): Edit {
  return ({ kernel }) => {
    const cpu = kernel.machine.cpus[id];
    cpu.sepc += INSTRUCTION_SIZE;
    cpu.returnFromTrap();
  };
}

export function forceTick(id: number): Edit {
  return ({ kernel: { timers, processors, machine } }) => timers.forceTick(processors.all[id], machine.now);
}

export function raiseDevice(irq: number): Edit {
  return ({ kernel }) => kernel.machine.interrupts.raise(irq);
}

export function raiseSoftware(id: number): Edit {
  return ({ kernel: { machine } }) => machine.cpus[id].raiseLine(Line.SOFTWARE, machine.now);
}

/** In the middle of a process switch either copy of the registers may be the one that lasts, so both are set. */
function editTask(tid: number, change: (task: Task, cpu: Cpu | undefined) => void): Edit {
  return ({ kernel }) => {
    const task = kernel.tasks.find(tid);
    if (task) change(task, kernel.processors.all.find(({ current }) => current === task)?.cpu);
  };
}

export function setRegister(tid: number, number: number, value: number): Edit {
  return editTask(tid, ({ context }, cpu) => {
    for (const { x } of cpu ? [context, cpu] : [context]) x[number] = value;
  });
}

export function setPc(tid: number, address: number): Edit {
  return editTask(tid, (_, cpu) => {
    if (cpu) cpu.pc = address >>> 0;
  });
}

export function setPsw(tid: number, value: number): Edit {
  return editTask(tid, ({ context }, cpu) => {
    for (const holder of cpu ? [context, cpu] : [context])
      holder.psw = (holder.psw & ~PROGRAM_PSW_BITS) | (value & PROGRAM_PSW_BITS);
  });
}

export function setMemory(tid: number, address: number, width: number, value: number): Edit {
  return editTask(tid, ({ addressSpace }) => {
    for (let index = 0; addressSpace && index < width; index++)
      attempt(() => storeByte(addressSpace, address + index, value >>> (8 * index)));
  });
}

/** As with ptrace, even code can be written, and a page that fork shared is copied first. */
function storeByte(space: AddressSpace, address: number, byte: number): void {
  const prot = space.areas.at(address)?.prot ?? 0;
  const page = pageDown(address);
  const isLocked = !(prot & Prot.PROT_WRITE);
  if (isLocked) space.protect(page, page + PAGE_SIZE, prot | Prot.PROT_WRITE);
  space.user.poke(address, Uint8Array.of(byte));
  if (isLocked) space.protect(page, page + PAGE_SIZE, prot);
}
