/** sleep, timeout and uptime. */

import { Handler, Wait } from '../../kernel/abi/flags';
import { Signal } from '../../kernel/abi/signals';
import { type Hosted, syscall } from '../../kernel/hosted/program';
import { explain, UsageError } from '../libc/errors';
import { print, printError } from '../libc/io';
import { requireSignal } from '../libc/kill';
import type { Arguments } from '../libc/options';
import { readProcFile } from '../libc/proc';
import { exitStatus, fork, imitate, waitForChild, wasKilled } from '../libc/processes';
import { blockSignals, setHandler, shortSignalName, takeSignal, unblockSignals } from '../libc/signals';
import {
  calendarTime,
  parseDuration,
  secondsSinceBoot,
  secondsSinceEpoch,
  sleep,
  twoDigits,
} from '../libc/time';
import { counted } from '../wording';
import { defineCommand, reportingFailure } from './command';
import { becomeCommand, STATUS_WRAPPER_FAILED } from './wrappers';

const STATUS_TIMED_OUT = 124;
/** timeout passes all but SIGCHLD on to its command. */
const WATCHED = [Signal.SIGCHLD, Signal.SIGHUP, Signal.SIGINT, Signal.SIGQUIT, Signal.SIGTERM];
/** A command that reads the terminal from the background stops its whole group, but timeout has to go on. */
const HELD = [...WATCHED, Signal.SIGTTIN, Signal.SIGTTOU];

function requireDuration(text: string): number {
  const seconds = parseDuration(text);
  if (seconds === undefined) throw new UsageError(`invalid time interval '${text}'`);
  return seconds;
}

export const SLEEP = defineCommand({
  name: 'sleep',
  summary: 'wait for a while',
  synopsis: 'sleep NUMBER[s|m|h|d]...',
  notes: 'NUMBER is in seconds, and may be a fraction or infinity.',
  options: {},
  *run({ operands }) {
    if (operands.length === 0) throw new UsageError('missing operand');
    yield* sleep(operands.map(requireDuration).reduce((total, seconds) => total + seconds));
    return 0;
  },
});

function* signalCommand(args: Arguments, child: number, signal: number): Hosted<void> {
  if (args.has('v'))
    yield* printError(
      `timeout: sending signal ${signal && shortSignalName(signal)} to command '${args.operands[1]}'\n`,
    );
  yield syscall('kill', child, signal);
  if (args.has('foreground')) return;
  // The command's own children are in our group. So are we, and have to ignore what we send.
  yield* setHandler(signal, Handler.SIG_IGN);
  yield* unblockSignals(WATCHED.filter((watched) => watched === signal && watched !== Signal.SIGCHLD));
  yield syscall('kill', 0, signal);
  yield syscall('kill', child, Signal.SIGCONT);
  yield syscall('kill', 0, Signal.SIGCONT);
}

/** Each alarm is a delay from the one before, and the signal to send then. A delay of 0 never ends. */
function* supervise(
  args: Arguments,
  child: number,
  alarms: { delay: number; signal: number }[],
): Hosted<number> {
  let hasTimedOut = false;
  let since = yield* secondsSinceBoot();
  for (;;) {
    const event = yield* waitForChild(Wait.WEXITED | Wait.WNOHANG, child);
    if (event && !hasTimedOut) return yield* imitate(event);
    if (event)
      return args.has('preserve-status') || (wasKilled(event) && event.value === Signal.SIGKILL)
        ? exitStatus(event)
        : STATUS_TIMED_OUT;
    const left = since + (alarms[0]?.delay || Infinity) - (yield* secondsSinceBoot());
    if (left > 0) {
      const received = yield* takeSignal(WATCHED, left);
      if (received !== undefined && received !== Signal.SIGCHLD) yield* signalCommand(args, child, received);
    } else {
      hasTimedOut = true;
      since = yield* secondsSinceBoot();
      yield* signalCommand(args, child, alarms.splice(0, 1)[0].signal);
    }
  }
}

export const TIMEOUT = defineCommand({
  name: 'timeout',
  summary: 'run a command, and signal it if it takes too long',
  synopsis: 'timeout [OPTION...] DURATION COMMAND [ARG...]',
  options: {
    '-s, --signal SIGNAL': 'the signal to send, in place of TERM',
    '-k, --kill-after DURATION': 'send KILL too, this much later',
    '--preserve-status': "exit with the command's status, not with 124",
    '--foreground': 'let the command use the terminal; its children are not signalled',
    '-v, --verbose': 'say when a signal is sent',
  },
  optionsFirst: true,
  failureStatus: STATUS_WRAPPER_FAILED,
  *run(args, { env }) {
    const [duration, ...argv] = args.operands;
    if (argv.length === 0) throw new UsageError('missing operand');
    const alarms = [
      { delay: requireDuration(duration), signal: requireSignal(args.value('s') ?? 'TERM') },
      { delay: requireDuration(args.value('k') ?? '0'), signal: Signal.SIGKILL },
    ];
    if (!args.has('foreground')) yield syscall('setpgid', 0, 0);
    yield* blockSignals(HELD);
    function* child(): Hosted<number> {
      // A background subshell ignores these, and its commands would inherit that.
      for (const signal of WATCHED) yield* setHandler(signal, Handler.SIG_DFL);
      yield* unblockSignals(HELD);
      return yield* becomeCommand(argv, env, 'failed to run command ');
    }
    return yield* supervise(
      args,
      yield* explain('fork system call failed', fork(reportingFailure('timeout', child()))),
      alarms,
    );
  },
});

export const UPTIME = defineCommand({
  name: 'uptime',
  summary: 'show how long the machine has run, and its load',
  synopsis: 'uptime [-p]',
  options: { '-p, --pretty': 'show only the time, in words' },
  *run(args) {
    const total = Math.floor((yield* secondsSinceBoot()) / 60);
    const [days, hours, minutes] = [Math.floor(total / 1440), Math.floor(total / 60) % 24, total % 60];
    const daysPart = days > 0 ? `${counted(days, 'day')}, ` : '';
    if (args.has('p')) {
      yield* print(
        `up ${daysPart}${hours > 0 ? `${counted(hours, 'hour')}, ` : ''}${counted(minutes, 'minute')}\n`,
      );
      return 0;
    }
    const rest = hours > 0 ? `${String(hours).padStart(2)}:${twoDigits(minutes)}` : `${minutes} min`;
    const load = (yield* readProcFile('/proc/loadavg')).split(' ').slice(0, 3).join(', ');
    // The machine has one terminal, and so one user.
    yield* print(
      ` ${calendarTime(yield* secondsSinceEpoch()).clock} up ${daysPart}${rest},  1 user,  load average: ${load}\n`,
    );
    return 0;
  },
});
