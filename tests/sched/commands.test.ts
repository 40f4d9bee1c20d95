/** chrt, taskset, sysctl, sched and nproc, in the words of util-linux, procps and coreutils. */
import { expect, test } from 'vitest';
import { runScript } from '../support/machine';

const run = (script: string) => runScript(script, { cpus: 4 });
const withoutPids = (text: string) => text.replace(/pid \d+/g, 'pid N').trimEnd();

test.each([
  ['chrt -p $$', "pid N's current scheduling policy: SCHED_OTHER\npid N's current scheduling priority: 0"],
  ['sleep 1 & sudo chrt -p 7 %1; ps -o cls=,rtprio= -p %1 | (read a b; echo $a $b)', 'RR 7'],
  [
    'sudo chrt -R -f 9 chrt -p 0 | head -1',
    "pid N's current scheduling policy: SCHED_FIFO|SCHED_RESET_ON_FORK",
  ],
  ['chrt -m | grep RR', 'SCHED_RR min/max priority\t: 1/99'],
  ['deadlock >/dev/null & sleep 0.1; chrt -a -b -p 0 %1; chrt -a -p %1 | grep -c BATCH', '2'],
  ['taskset -p 0xd $$', "pid N's current affinity mask: f\npid N's new affinity mask: d"],
  ['taskset -cp 0,1,3 $$', "pid N's current affinity list: 0-3\npid N's new affinity list: 0,1,3"],
  ['taskset -c 1-9:2 taskset -p 0', "pid N's current affinity mask: a"],
  ['nproc; taskset 6 nproc; taskset 1 nproc --all; nproc --ignore 9', '4\n2\n4\n1'],
  ['sysctl kernel.sched_latency_ns', 'kernel.sched_latency_ns = 18000000'],
  ['sysctl -a -r _rt_ -n', '1000000\n950000'],
  ['sudo sysctl -w kernel/pid_max=999; cat /proc/sys/kernel/pid_max', 'kernel.pid_max = 999\n999'],
  ['k=kernel.sched_rr_timeslice_ms; sudo sysctl -q $k=5 $k=0; sysctl -n $k', '100'],
  ['sched | grep -c ^cpu; sched queues -c 1,2 | grep -c ^cpu', '4\n2'],
  ['sudo -u guest id -u', '1001'],
])('%s', (script, expected) => {
  const { stdout, stderr } = run(script);
  expect([withoutPids(stdout), stderr]).toEqual([expected, '']);
});

test.each([
  ['chrt -f 5 true', 1, /^chrt: failed to set pid 0's policy: Operation not permitted\n.*sudo/],
  ['chrt -b 1 true', 1, /^chrt: unsupported priority value for the policy: 1/],
  ['chrt -b x true', 1, /^chrt: invalid priority argument: 'x'/],
  ['chrt -p 9999', 1, /^chrt: failed to get pid 9999's policy: No such process/],
  ['chrt -p x', 1, /^chrt: invalid PID argument: 'x'/],
  ['chrt 0', 1, /^chrt: bad usage/],
  ['chrt -b 0 nosuch', 127, /^chrt: failed to execute nosuch: No such file or directory/],
  ['taskset zz true', 1, /^taskset: failed to parse CPU mask: zz/],
  ['taskset -c 3-1 true', 1, /^taskset: failed to parse CPU list: 3-1/],
  ['taskset -c 9 true', 1, /affinity: Invalid argument\n.*only CPU 0-3/],
  ['taskset -p 1 1', 1, /^taskset: failed to set pid 1's affinity: Operation not permitted/],
  ['sysctl no.such', 1, /^sysctl: cannot stat \/proc\/sys\/no\/such: No such file or directory/],
  ['sysctl kernel.pid_max=999', 1, /^sysctl: permission denied on key "kernel.pid_max"/],
  ['sudo sysctl kernel.sched_rt_runtime_us=2000000', 1, /setting key .*: Invalid argument/],
  ['sudo sysctl kernel.sched_latency_ns=soon', 1, /setting key .*: Invalid argument/],
  ['sched -c 4', 1, /^sched: there is no CPU '4'/],
  ['sched nonsense', 1, /^sched: unknown subcommand 'nonsense'/],
])('%s fails', (script, status, message) => {
  expect(run(script)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
