/** Prints one figure of a benchmark. If it is not under its target, the benchmark exits with 1. */
export function report(name: string, value: number, unit: string, target?: number): void {
  const isMissed = target !== undefined && value >= target;
  const verdict = target === undefined ? '' : `under ${target}: ${isMissed ? 'MISSED' : 'ok'}`;
  console.log(`${name.padEnd(56)} ${value.toFixed(2).padStart(8)} ${unit.padEnd(2)}  ${verdict}`.trimEnd());
  if (isMissed) process.exitCode = 1;
}
