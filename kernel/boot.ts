/** Building a machine and its kernel, and what process 0 does first. */

import { DeviceAddress, PAGE_SIZE } from '../cpu/bus';
import { InterruptRegister } from '../cpu/devices/interrupt-controller';
import { Machine, type MachineOptions } from '../cpu/machine';
import { Psw } from '../cpu/psw';
import { SeededRandom } from '../cpu/random';
import { ALL_LINES } from '../cpu/trap';
import { Rlimit } from './abi/flags';
import { Signal } from './abi/signals';
import { DiskDriver } from './drivers/disk';
import { type ConsoleKind, Tty } from './drivers/tty';
import { EventStream } from './events';
import type { HostFolder } from './files/host-fs';
import { MemoryDirectory } from './files/memory-fs';
import { PipeBudget } from './files/pipe';
import { type InstalledProgram, populateRoot } from './files/root';
import type { Caller, EntryPoints, Kernel, LoaderSettings } from './kernel';
import { KERNEL_BASE } from './memory/layout';
import { MemoryManager } from './memory/manager';
import { OperatorConsole } from './operator';
import { Processors } from './processors';
import type { PolicyFactory } from './sched/custom';
import { createScheduler } from './sched/setup';
import { Statistics } from './statistics';
import { BOOT, type KernelCode, step } from './steps';
import { BatchQueue } from './swapper/batch';
import { Swapper } from './swapper/swapper';
import { FutexTable } from './sync/futex';
import { readElf } from './tasks/elf';
import { copyProcess } from './tasks/fork';
import { type Login, startInit } from './tasks/init';
import { KernelThreads } from './tasks/kernel-threads';
import { PID_LIMIT, TaskTable } from './tasks/table';
import { Task } from './tasks/task';
import { Timers } from './time/timers';
import { returnFromTrap } from './traps/return';
import { KernelSupervisor } from './traps/supervisor';

export interface KernelOptions extends MachineOptions {
  /** programs/boot/trap.s, linked at KERNEL_BASE. */
  readonly trapImage: Uint8Array;
  readonly loader: LoaderSettings;
  /** Must include /sbin/init. */
  readonly programs: readonly InstalledProgram[];
  readonly hostFolder?: HostFolder;
  readonly console: ConsoleKind;
  readonly login: Login;
  /** The size of the swap area, in bytes. */
  readonly swap: number;
  readonly preemptible: boolean;
  readonly policy?: PolicyFactory;
}

/** By default a user may have one task for every 16 pages of memory. */
const PAGES_PER_TASK = 16;

/** Returns a machine that has not yet run a cycle. */
export function bootKernel(options: KernelOptions): Kernel {
  const supervisor = new KernelSupervisor();
  const machine = new Machine(options, supervisor);
  const entryPoints = loadTrapStub(machine, options.trapImage);
  const idleTasks = machine.cpus.map(({ id }) => createIdleTask(id, entryPoints));
  const processors = new Processors(machine, idleTasks);
  const events = new EventStream(processors);
  const statistics = new Statistics(events, options.cpus);
  const timers = new Timers(processors);
  const random = new SeededRandom(~options.seed);
  const disk = new DiskDriver(machine.bus);
  const memory = new MemoryManager(machine, processors, options.swap);
  const swapper = new Swapper(memory);
  const root = new MemoryDirectory(0o755);
  const kernel: Kernel = {
    machine,
    processors,
    events,
    timers,
    random,
    disk,
    entryPoints,
    statistics,
    tasks: new TaskTable(idleTasks[0]),
    kernelThreads: new KernelThreads([disk, swapper]),
    scheduler: createScheduler({ processors, events, statistics, timers, random }, options.policy),
    memory,
    swapper,
    batch: new BatchQueue(),
    futexes: new FutexTable(),
    pipes: new PipeBudget(),
    root: { inode: root, name: '' },
    tty: new Tty(machine.bus, options.console),
    operator: new OperatorConsole(machine),
    loader: options.loader,
    preemptible: options.preemptible,
  };
  supervisor.attach(kernel);
  populateRoot(kernel, root, options.programs, options.hostFolder);
  startCpus(kernel, options.login);
  return kernel;
}

function loadTrapStub({ bus }: Machine, image: Uint8Array): EntryPoints {
  const { segments, entry } = readElf(image);
  for (const { address, offset, fileSize } of segments) {
    // A segment may begin with the ELF headers, just below the code.
    const skipped = Math.max(0, KERNEL_BASE - address);
    bus.writeBlock(address + skipped - KERNEL_BASE, image.subarray(offset + skipped, offset + fileSize));
  }
  const [trapEntry, inKernel, idle] = [0, 4, 8].map(
    (offset) => bus.read(entry - KERNEL_BASE + offset, 4) >>> 0,
  );
  return { trapEntry, inKernel, idle };
}

/** Process 0 is the only one that is not a copy of another. Each CPU has its own, to run when it is idle. */
function createIdleTask(cpu: number, { idle }: EntryPoints): Task {
  const task = new Task(`swapper/${cpu}`);
  task.state = 'running';
  task.isKernelThread = true;
  task.scheduling.cpu = cpu;
  task.context.pc = idle;
  return task;
}

/** CPU 0 begins in the kernel. The others go straight to their idle loops, to wait for work. */
function startCpus(kernel: Kernel, login: Login): void {
  const { processors, entryPoints } = kernel;
  for (const { cpu } of processors.all) {
    cpu.stvec = entryPoints.trapEntry;
    cpu.sie = ALL_LINES;
    cpu.pc = cpu.id === 0 ? entryPoints.inKernel : entryPoints.idle;
    if (cpu.id !== 0) cpu.psw |= Psw.INTERRUPTS;
  }
  const [{ idle }] = processors.all;
  idle.kernelStack.push(startKernel({ kernel, task: idle }, login));
}

function* startKernel(caller: Caller, login: Login): KernelCode {
  const { kernel, task } = caller;
  const { bus } = kernel.machine;
  if (step(kernel, BOOT)) yield;
  bus.write(DeviceAddress.INTERRUPTS + InterruptRegister.ENABLED, 4, -1);
  const soft = Math.min(PID_LIMIT, Math.floor(bus.size / PAGE_SIZE / PAGES_PER_TASK));
  task.process.limits.set(Rlimit.RLIMIT_NPROC, { soft, hard: PID_LIMIT });

  const spawn = (name: string, main: (child: Caller) => KernelCode): KernelCode<Task> =>
    copyProcess(caller, {
      flags: Signal.SIGCHLD,
      kernelStart: { name, main: (child) => main({ kernel, task: child }) },
    });
  yield* spawn('init', (init) => startInit(init, login));
  yield* spawn('kthreadd', (kthreadd) => kernel.kernelThreads.kthreadd(kthreadd));
  yield* returnFromTrap(caller);
}
