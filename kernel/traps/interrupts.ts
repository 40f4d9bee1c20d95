/** Interrupt handlers. They borrow whichever task was running, so they may wake tasks but never sleep. */
import { DeviceAddress } from '../../cpu/bus';
import { InterruptRegister, Irq } from '../../cpu/devices/interrupt-controller';
import { Cause, Line } from '../../cpu/trap';
import type { InterruptSource } from '../events';
import type { Caller, Kernel } from '../kernel';
import { CPU_INTERRUPT, DEVICE_INTERRUPT, type KernelCode, step, Tick } from '../steps';
import { checkCpuTime } from '../time/interval-timer';

export function handleInterrupt(caller: Caller, cause: number): KernelCode {
  if (cause === Cause.TIMER_INTERRUPT) return clockInterrupt(caller);
  return cause === Cause.EXTERNAL_INTERRUPT ? deviceInterrupt(caller.kernel) : cpuInterrupt(caller.kernel);
}

function* clockInterrupt(caller: Caller): KernelCode {
  const { kernel } = caller;
  const { events, processors, timers, scheduler } = kernel;
  events.emit({ kind: 'interrupt', source: 'timer' });

  if (step(kernel, Tick.timers)) yield;
  yield* timers.runDue(processors.here);
  if (!timers.takeTick(processors.here)) return;

  if (step(kernel, Tick.scheduler)) yield;
  scheduler.tick(processors.here);
  yield* checkCpuTime(caller);
}

const DRIVERS = new Map<number, readonly [InterruptSource, (kernel: Kernel) => KernelCode]>([
  [Irq.TERMINAL, ['terminal', (kernel) => kernel.tty.interrupt(kernel)]],
  [Irq.DISK, ['disk', (kernel) => kernel.disk.interrupt(kernel)]],
  [Irq.OPERATOR, ['operator', (kernel) => kernel.operator.interrupt(kernel)]],
  [Irq.POWER_BUTTON, ['power', (kernel) => kernel.kernelThreads.shutDown(kernel)]],
]);

function* deviceInterrupt(kernel: Kernel): KernelCode {
  if (step(kernel, DEVICE_INTERRUPT)) yield;
  const driver = DRIVERS.get(kernel.machine.bus.read(DeviceAddress.INTERRUPTS + InterruptRegister.CLAIM, 4));
  if (!driver) return;
  const [source, handle] = driver;
  kernel.events.emit({ kind: 'interrupt', source });
  yield* handle(kernel);
}

/** To reschedule or signal a task on another CPU, getting that CPU into the kernel is all that it takes. */
function* cpuInterrupt(kernel: Kernel): KernelCode {
  const { processors, events } = kernel;
  const processor = processors.here;
  if (step(kernel, CPU_INTERRUPT)) yield;
  processor.cpu.lowerLine(Line.SOFTWARE);
  events.emit({ kind: 'interrupt', source: processor.mustFlushTlb ? 'tlb' : 'reschedule' });
  if (processor.mustFlushTlb) processor.cpu.mmu.flush();
  processor.mustFlushTlb = false;
}
