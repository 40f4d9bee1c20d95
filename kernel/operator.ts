/**
 * The operator's console: a way for a debugger to send a signal by hand. Kernel code runs only in
 * traps, so the request waits here and an interrupt brings the kernel to it.
 */
import { Irq } from '../cpu/devices/interrupt-controller';
import type { Machine } from '../cpu/machine';
import type { Kernel } from './kernel';
import { kernelSignal } from './signals/info';
import { signalProcess } from './signals/send';
import type { KernelCode } from './steps';

export class OperatorConsole {
  private readonly requests: { readonly tid: number; readonly signal: number }[] = [];

  constructor(private readonly machine: Machine) {}

  /** `signal` is 1 to 64. The interrupt is pending when this returns. */
  signal(tid: number, signal: number): void {
    this.requests.push({ tid, signal });
    this.machine.interrupts.raise(Irq.OPERATOR);
  }

  *interrupt(kernel: Kernel): KernelCode {
    for (const { tid, signal } of this.requests.splice(0)) {
      const target = kernel.tasks.find(tid);
      if (target) yield* signalProcess(kernel, target, kernelSignal(signal, 'the operator'));
    }
  }
}
