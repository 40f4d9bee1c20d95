/** How long going back takes after a minute of busy simulated time. Run it with `npx tsx tests/bench/rewind.ts`. */
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { Debugger } from '../../shell/debugger/debugger';
import { Interpreter } from '../../shell/debugger/interpreter';
import { arrangePanes } from '../../shell/debugger/screen/layout';
import { begin } from '../../shell/debugger/target';
import { Recording } from '../../shell/replay/recording';
import { Timeline, type Work } from '../../shell/replay/timeline';
import { shellProgram } from '../../shell/session/first-program';

const SECONDS = Number(process.argv[2] ?? 60);
const TARGET_MS = 100;
const SCRIPT = 'spin & spin & nice spin & while true; do forkwait; sleep 0.01; done';

/** The whole time, and the longest that the host had to wait for a turn. */
function timed(work: Work | (() => unknown)) {
  const start = performance.now();
  let [last, longest] = [start, 0];
  if (typeof work === 'function') work();
  else {
    for (const _ of work) {
      longest = Math.max(longest, performance.now() - last);
      last = performance.now();
    }
  }
  return { total: performance.now() - start, longest };
}

const recording = new Recording({ program: shellProgram(['-c', SCRIPT]), console: 'stream' }, () => ({
  write() {},
}));
const report = (label: string, ms: number) =>
  console.log(`${label.padEnd(52)}${ms.toFixed(1).padStart(10)} ms`);
report(
  `running for ${SECONDS} simulated seconds`,
  timed(() => recording.run(SECONDS * CYCLES_PER_SECOND)).total,
);

const session = new Debugger(new Timeline(recording), { hasPanes: true, print() {}, error: console.error });
const interpreter = new Interpreter(session);
const answer = (command: string) =>
  timed(interpreter.run(command)).total +
  timed(() => arrangePanes(session, { width: 160, height: 50 })).total;
const repeated = (command: string, times: number) => {
  const all = Array.from({ length: times }, () => answer(command)).sort((a, b) => a - b);
  report(`${command}, ${times} times, drawn: median`, all[times >> 1]);
  report(`${command}, ${times} times, drawn: 99th percentile`, all[Math.floor(times * 0.99)]);
  report(`${command}, ${times} times, drawn: slowest`, all[times - 1]);
  return all[times - 1];
};

report('opening the debugger, drawn', timed(begin(session, { kind: 'running' })).total + answer('frame'));
const slowest = [answer('back')];
report('the first back, drawn', slowest[0]);
slowest.push(repeated('back', 1000));
const replay = timed(session.timeline.prepare(0));
report('replay from boot, done while the prompt waits', replay.total);
report('its longest slice, which is how soon Ctrl-C acts', replay.longest);
slowest.push(repeated('back 100', 250));
report('step 20000 from there', answer('step 20000'));
console.log(`heap: ${(process.memoryUsage().heapUsed / 2 ** 20).toFixed(0)} MB`);
process.exitCode = Number(Math.max(...slowest) > TARGET_MS);
