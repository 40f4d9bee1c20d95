/** The debugger, for the interactive shell. */
import type { Recording } from '../replay/recording';
import type { FullScreen, ScreenHost } from '../ui/text/screen';
import type { DebugRequest } from './request';
import { DebuggerScreen } from './screen/screen';

export type { DebugRequest } from './request';
export { debuggerCommands } from './shell-commands';

/** The screen runs the machine itself until it closes. Then the recording may have another Session. */
export function openDebugger(
  recording: Recording,
  host: ScreenHost,
  request: DebugRequest,
  cycleLimit = Infinity,
): FullScreen {
  return new DebuggerScreen(recording, host, request, { cycleLimit, handsBack: true });
}
