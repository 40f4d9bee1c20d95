/** The options that describe the machine, which every command that boots one takes. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { RecordingOptions } from '../session/recorders';
import { CPU_RANGE, type MachineSettings, MEMORY_RANGE, SWAP_RANGE } from '../session/session';
import { loadPolicy } from './policy-file';

export interface MachineFlags extends Omit<MachineSettings, 'policy'>, RecordingOptions {
  readonly maxCycles?: number;
  readonly policyFile?: string;
}

export function withMachineOptions(command: Command): Command {
  return command
    .option('--cpus <n>', 'number of CPUs, 1 to 64 (default: 1)', wholeNumber(...CPU_RANGE))
    .option('--memory <size>', 'memory, 2M to 1G (default: 64M)', size(MEMORY_RANGE, '2M to 1G'))
    .option('--swap <size>', 'swap area, 0 to 1G (default: 32M)', size(SWAP_RANGE, '0 to 1G'))
    .option(
      '--seed <n>',
      "vary the CPUs' interleaving; the same seed repeats it",
      wholeNumber(0, 2 ** 32 - 1),
    )
    .option(
      '--max-cycles <n>',
      'stop with status 124 after this many cycles',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    )
    .option('--root', 'run as uid 0')
    .option('--trap-divide', 'make division by zero raise SIGFPE')
    .option('--preempt', 'use a preemptible kernel')
    .option('--policy-file <file>', 'schedule programs by your own policy (runs as host code)')
    .addOption(
      new Option('--engine <name>', 'run hot code translated, or interpret it all').choices([
        'translator',
        'interpreter',
      ]),
    )
    .option('--events <file>', 'write every kernel event, as JSON Lines')
    .option('--trace <file>', 'write a timeline in Chrome trace format, for Perfetto');
}

export async function machineSettings(flags: MachineFlags): Promise<MachineSettings> {
  const { cpus, memory, swap, engine, seed, root, trapDivide, preempt, policyFile } = flags;
  const policy = policyFile === undefined ? undefined : await loadPolicy(policyFile);
  return { cpus, memory, swap, engine, seed, root, trapDivide, preempt, policy };
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text.replaceAll('_', ''));
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function size([least, most]: readonly [number, number], range: string): (text: string) => number {
  return (text) => {
    const [, digits, unit = ''] = /^(\d+(?:\.\d+)?)\s*(?:([kmg])(?:i?b)?)?$/i.exec(text) ?? [];
    const bytes = Math.round(Number(digits) * 1024 ** ['', 'k', 'm', 'g'].indexOf(unit.toLowerCase()));
    if (bytes >= least && bytes <= most) return bytes;
    throw new InvalidArgumentError(`Give a size from ${range}, such as 64M.`);
  };
}
