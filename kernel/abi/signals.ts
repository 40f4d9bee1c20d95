/** Linux's signals: their numbers, default actions and descriptions. */

/** `core` ends the process as `terminate` does; no core file is written. */
export type DefaultAction = 'terminate' | 'core' | 'ignore' | 'stop';

const TABLE = {
  SIGHUP: [1, 'terminate', 'Hangup'],
  SIGINT: [2, 'terminate', 'Interrupt'],
  SIGQUIT: [3, 'core', 'Quit'],
  SIGILL: [4, 'core', 'Illegal instruction'],
  SIGTRAP: [5, 'core', 'Trace/breakpoint trap'],
  SIGABRT: [6, 'core', 'Aborted'],
  SIGBUS: [7, 'core', 'Bus error'],
  SIGFPE: [8, 'core', 'Floating point exception'],
  SIGKILL: [9, 'terminate', 'Killed'],
  SIGUSR1: [10, 'terminate', 'User defined signal 1'],
  SIGSEGV: [11, 'core', 'Segmentation fault'],
  SIGUSR2: [12, 'terminate', 'User defined signal 2'],
  SIGPIPE: [13, 'terminate', 'Broken pipe'],
  SIGALRM: [14, 'terminate', 'Alarm clock'],
  SIGTERM: [15, 'terminate', 'Terminated'],
  SIGSTKFLT: [16, 'terminate', 'Stack fault'],
  SIGCHLD: [17, 'ignore', 'Child exited'],
  SIGCONT: [18, 'ignore', 'Continued'],
  SIGSTOP: [19, 'stop', 'Stopped (signal)'],
  SIGTSTP: [20, 'stop', 'Stopped'],
  SIGTTIN: [21, 'stop', 'Stopped (tty input)'],
  SIGTTOU: [22, 'stop', 'Stopped (tty output)'],
  SIGURG: [23, 'ignore', 'Urgent I/O condition'],
  SIGXCPU: [24, 'core', 'CPU time limit exceeded'],
  SIGXFSZ: [25, 'core', 'File size limit exceeded'],
  SIGVTALRM: [26, 'terminate', 'Virtual timer expired'],
  SIGPROF: [27, 'terminate', 'Profiling timer expired'],
  SIGWINCH: [28, 'ignore', 'Window changed'],
  SIGIO: [29, 'terminate', 'I/O possible'],
  SIGPWR: [30, 'terminate', 'Power failure'],
  SIGSYS: [31, 'core', 'Bad system call'],
} as const satisfies Record<string, readonly [number, DefaultAction, string]>;

export type SignalName = keyof typeof TABLE;

const NAMES = Object.keys(TABLE) as SignalName[];

export const Signal = Object.fromEntries(NAMES.map((name) => [name, TABLE[name][0]])) as Readonly<
  Record<SignalName, number>
>;

/** Signals from here up are real-time ones: each sending is queued. */
export const FIRST_REALTIME_SIGNAL = 32;
/** C libraries keep the first two real-time signals for themselves, so names count from 34. */
export const SIGRTMIN = 34;
export const SIGRTMAX = 64;

export function defaultAction(signal: number): DefaultAction {
  return signal < FIRST_REALTIME_SIGNAL ? TABLE[NAMES[signal - 1]][1] : 'terminate';
}

/** The name of signal 1 to 64, as `kill -l` spells it. */
export function signalName(signal: number): string {
  if (signal < FIRST_REALTIME_SIGNAL) return NAMES[signal - 1];
  if (signal < SIGRTMIN) return `SIG${signal}`;
  if (signal === SIGRTMIN) return 'SIGRTMIN';
  if (signal === SIGRTMAX) return 'SIGRTMAX';
  return signal - SIGRTMIN <= SIGRTMAX - signal
    ? `SIGRTMIN+${signal - SIGRTMIN}`
    : `SIGRTMAX-${SIGRTMAX - signal}`;
}

/** The text that C's strsignal gives. */
export function signalText(signal: number): string {
  if (signal < FIRST_REALTIME_SIGNAL) return TABLE[NAMES[signal - 1]][2];
  return signal < SIGRTMIN ? `Unknown signal ${signal}` : `Real-time signal ${signal - SIGRTMIN}`;
}
