/** An event in words, and the tasks that it is about. */
import { errnoName, isError } from '../../../kernel/abi/errno';
import { Clone } from '../../../kernel/abi/flags';
import { signalName } from '../../../kernel/abi/signals';
import { syscallNamed } from '../../../kernel/abi/syscalls';
import type { EventKind, KernelEvent } from '../../../kernel/events';
import { hex } from '../../../kernel/text';
import { counted } from '../../wording';

const number = (value: number): string => (Math.abs(value | 0) < 65536 ? String(value | 0) : hex(value));
const task = (tid: number): string => (tid === 0 ? 'idle' : `pid ${tid}`);

const WORDS: { readonly [Kind in EventKind]: (event: KernelEvent<Kind>) => string } = {
  step: ({ path, index, count, title }) => `${path} ${index}/${count}: ${title}`,
  trap: ({ cause, from, pc }) => `${cause}, from ${from} mode at ${hex(pc)}`,
  sret: ({ to, pc }) => `back to ${to} mode at ${hex(pc)}`,
  interrupt: ({ source }) => source,
  syscall: ({ name, args }) =>
    `${name}(${args.slice(0, syscallNamed(name)?.parameters.length).map(number).join(', ')})`,
  'syscall-return': ({ name, result }) =>
    `${name} = ${isError(result) ? `-${errnoName(-result) ?? -result}` : number(result)}`,
  'page-fault': ({ address, outcome }) => `${hex(address)}: ${outcome}`,
  swap: ({ direction, slot, pages, failed }) =>
    `${counted(pages, 'page')} ${direction}, from slot ${slot}${failed ? ': a disk error' : ''}`,
  'oom-kill': ({ process, name, pages }) => `out of memory: ${task(process)} (${name}) has ${pages} pages`,
  disk: ({ task: tid, isWrite, sector, bytes, travel }) =>
    `${isWrite ? 'write' : 'read'} ${bytes} bytes at sector ${sector} for ${task(tid)}; the head moves ${travel}`,
  suspend: ({ process, reason, why }) => `${task(process)}, for ${reason}: ${why}`,
  resume: ({ process, why }) => `${task(process)}: ${why}`,
  admit: ({ process, why }) => `${task(process)}: ${why}`,
  killed: ({ task: tid, reason }) => `${task(tid)} must end: ${reason}`,
  state: ({ task: tid, from, to, why }) => `${task(tid)} ${from} → ${to}: ${why}`,
  pick: ({ task: tid, class: name, why }) => `${task(tid)}, by the ${name} class: ${why}`,
  switch: ({ from, to, why }) => `${task(from)} → ${task(to)}: ${why}`,
  'need-resched': ({ why }) => why,
  migrate: ({ task: tid, fromCpu, toCpu, why }) => `${task(tid)} from CPU ${fromCpu} to ${toCpu}: ${why}`,
  priority: ({ task: tid, priority, nice, why }) =>
    `${task(tid)} has priority ${priority}, nice ${nice}: ${why}`,
  decision: ({ policy, why }) => `${policy}: ${why}`,
  'policy-error': ({ policy, message }) => `${policy}: ${message}`,
  fork: ({ child, flags }) => `makes ${flags & Clone.CLONE_THREAD ? 'thread' : 'process'} ${child}`,
  exec: ({ path }) => path,
  'exec-error': ({ path, errno, explanation }) => `${path}: ${explanation ?? errno}`,
  exit: ({ name, code, signal, reason }) =>
    `${name} ends ${signal ? `by ${signalName(signal)}` : `with status ${code}`}: ${reason}`,
  reap: ({ task: tid }) => `${task(tid)} is gone`,
  renumber: ({ from, to }) => `thread ${from} takes over pid ${to}`,
  signal: ({ task: tid, signal, outcome }) => `${signalName(signal)} to ${task(tid)}: ${outcome}`,
  'signal-delivered': ({ signal, action }) => `${signalName(signal)}: ${action}`,
  'power-off': () => 'the machine stops',
};

export const EVENT_KINDS = Object.keys(WORDS) as EventKind[];

export function describeEvent(event: KernelEvent): string {
  return (WORDS[event.kind] as (event: KernelEvent) => string)(event);
}

export function involves(event: KernelEvent, tid: number): boolean {
  if (event.pid === tid || ('task' in event && event.task === tid)) return true;
  if ('process' in event && event.kind !== 'exit' && event.process === tid) return true;
  return (event.kind === 'fork' && event.child === tid) || (event.kind === 'switch' && event.to === tid);
}
