/** The commands that take over the terminal. */

import { HostTerminal } from '../ui/host/terminal';
import type { FullScreen, ScreenHost } from '../ui/text/screen';
import { Workbench, type WorkbenchOptions } from '../ui/workbench';
import { watchHostMemory } from './host-memory';
import { type MachineFlags, machineSettings } from './machine-options';

/** `orrery` at a terminal. Gives the exit status. */
export async function runInteractive(flags: MachineFlags): Promise<number> {
  const { events, trace, maxCycles } = flags;
  return runWorkbench({ ...(await machineSettings(flags)), events, trace, maxCycles, folder: process.cwd() });
}

export async function runWorkbench(options: WorkbenchOptions): Promise<number> {
  const terminal = new HostTerminal();
  const workbench = new Workbench(options, terminal);
  process.once('exit', () => workbench.recording.close());
  watchHostMemory(options);
  try {
    return await terminal.show(workbench);
  } finally {
    workbench.close();
    process.stderr.write(workbench.farewell);
  }
}

/** Shows one screen until it closes itself. Gives 0, or 128 + the signal that ended it sooner. */
export function showFullScreen(open: (host: ScreenHost) => FullScreen): Promise<number> {
  const terminal = new HostTerminal();
  return terminal.show(open({ redraw: () => terminal.redraw(), close: () => terminal.finish(0) }));
}
