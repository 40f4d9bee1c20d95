/** What cannot be compared with the host: jobs in scripts, root, strace, and Orrery's own messages. */
import { expect, test } from 'vitest';
import { createCommands } from '../../shell/commands/index';
import { runScript } from '../support/machine';

const lines = (script) =>
  runScript(script)
    .stdout.trim()
    .split('\n')
    .map((line) => line.trim().replace(/ +/g, ' '));

test('a background job has its own group, and is already the program', () => {
  const [row, pid] = lines('spin & ps -o pgid=,comm= -p $!; echo $!');
  expect(row).toBe(`${pid} spin`);
});

test('a script can stop, continue and kill its jobs, and hears no notices', () => {
  const { stdout, stderr } = runScript(
    'spin & nice spin & kill -STOP %1; jobs; bg %1; kill -9 %2; ps -o s= -C spin; kill -INT %spin; wait %1; echo $?; sleep 1 & fg',
  );
  expect(stdout).toBe(
    '[1]+  Stopped                 spin\n[2]-  Running                 nice spin &\n[1]+ spin &\nR\n130\nsleep 1\n',
  );
  expect(stderr).toBe('');
});

test('kill reaches every process of a group', () => {
  expect(
    lines('(sleep 9 & sleep 9 & wait) & sleep 0.1; pgrep -c sleep; kill -- -$!; sleep 0.1; pgrep -c sleep'),
  ).toEqual(['2', '0']);
});

test('only root lowers a nice value or signals root', () => {
  const { output } = runScript(
    'sleep 9 & renice 5 %1; renice 0 %1; sudo renice -n -5 %1; nice -n -1 nice; sudo sleep 9 & sleep 0.1; kill %2; sudo kill %2; wait %2; echo $?',
  );
  expect(output.replace(/\d+ \(process ID\)|\(\d+\)/g, 'PID').split('\n')).toEqual([
    'PID old priority 0, new priority 5',
    'renice: failed to set priority for PID: Permission denied',
    'PID old priority 5, new priority -5',
    'nice: cannot set niceness: Permission denied',
    '0',
    'sh: line 1: kill: PID - Operation not permitted',
    '143',
    '',
  ]);
});

test('a pipeline is one pid to a command that takes one, and all its pids to the others', () => {
  const { stdout, stderr } = runScript(
    'sleep 9 | cat & jobs -p; chrt -p %1; taskset -p %1; ps -o comm= -p %1',
  );
  const [pid] = stdout.split('\n');
  expect(stderr).toBe('');
  expect(stdout.split('\n').slice(1)).toEqual([
    `pid ${pid}'s current scheduling policy: SCHED_OTHER`,
    `pid ${pid}'s current scheduling priority: 0`,
    `pid ${pid}'s current affinity mask: 1`,
    'sleep',
    'cat',
    '',
  ]);
});

test("a job spec is understood after a wrapper's options", () => {
  const { output } = runScript('sleep 9 & sudo -u guest kill %1; timeout 5 ps -o comm= -p %1; env echo %1');
  expect(output).toMatch(/^kill: \(\d+\): Operation not permitted\nsleep\n%1\n$/);
});

test('SECONDS counts from its last assignment, however that was made', () => {
  const ways = ['SECONDS=5', '((SECONDS = 5))', 'export SECONDS=5', 'printf -v SECONDS 5'];
  const script = ways.map((way) => `${way}; sleep 2.5; echo $SECONDS`).join('; ');
  expect(lines(`sleep 9; ${script}`)).toEqual(['7', '7', '7', '7']);
});

test('a pid too large for 32 bits does not wrap round to another process', () => {
  expect(lines('sleep 9 & kill $(($! + 2**32)); /bin/kill 4294967295; ps -o s= -p $!')).toEqual(['S']);
});

test('ps selects, sorts and draws', () => {
  expect(lines('ps -o comm=')).toEqual(['sh', 'ps']);
  expect(lines('ps -o user=,args= -C kthreadd')).toEqual(['root [kthreadd]']);
  expect(
    lines('nice -3 sleep 9 & nice -7 sleep 9 & sleep 0.1; ps -C sleep -o ni,stat --sort=-ni --no-headers'),
  ).toEqual(['7 SN', '3 SN']);
  expect(runScript('(sleep 9; :) & sleep 0.1; ps --forest -o comm=').stdout).toBe(
    'sh\n \\_ sh\n |   \\_ sleep\n \\_ ps\n',
  );
  expect(lines('race & sleep 0.01; ps -L -o nlwp= -p $!; pstree $!')).toEqual([
    '3',
    '3',
    '3',
    'race---2*[{race}]',
  ]);
});

test('strace starts at execve, filters calls and passes the status on', () => {
  const { stderr, status } = runScript("strace -e trace=execve,exit_group sh -c 'exit 3'");
  expect(stderr).toMatch(/^execve\("\/bin\/sh".*\nexit_group\(3\) += \?\n\+\+\+ exited with 3 \+\+\+\n$/);
  expect(status).toBe(3);
  expect(lines('strace -f -o /tmp/trace forkwait >/dev/null; grep -c "+++ exited" /tmp/trace')).toEqual([
    '2',
  ]);
});

test('the shell can look at and end a fork bomb', () => {
  const script =
    '(ulimit -u 60; exec forkbomb) >/dev/null & sleep 1; ps -C forkbomb | wc -l; kill -9 %1; sleep 1; pgrep -c forkbomb';
  const [during, after] = lines(script).map(Number);
  expect(during).toBeGreaterThan(50);
  expect(after).toBe(0);
});

test.for([
  ['pstere', 'Did you mean pstree?', 127],
  ['man ps', "'help NAME'", 127],
  ['vim mine.s', "'edit FILE'", 127],
  ['cd /tmp; : >mine.s; mine', 'Did you mean ./mine.s?', 127],
  ['cd /tmp; echo bad >bad.s; ./bad.s', 'Exec format error', 126],
  ['echo >/bin/x', '/bin/x: ', 1],
  ['a=(1 2)', 'arrays are not supported', 2],
  ['cat <(ps)', 'process substitution is not supported', 2],
  ['echo "open', 'unexpected EOF while looking for matching `"\'', 2],
  ['while :; do', 'unexpected end of file', 2],
  ['echo $((1.5))', 'only whole numbers', 1],
  ['x=x; echo $((x))', 'recursion level exceeded', 1],
  ['echo {1..999999999}', 'brace expansion gives more than', 1],
  ['f() { if :; then for i in 1; do eval f; done; fi; }; f', 'maximum nesting level exceeded', 1],
  ['ps -o foo', 'unknown user-defined format specifier "foo"', 1],
  ['renice 5 %4', '%4: no such job', 1],
  ['strace -e nonsense true', "invalid system call 'nonsense'", 1],
  ['grep "\\(" /etc/passwd', 'invalid regular expression', 2],
])('%s is explained', ([script, message, expectedStatus]) => {
  const { stderr, status } = runScript(script);
  expect(stderr).toContain(message);
  expect(status).toBe(expectedStatus);
});

test('every command has --help, and help lists it', () => {
  const names = createCommands({ examples: [] }).map(({ name }) => name);
  const { stdout } = runScript(`for name in ${names.join(' ')}; do /bin/$name --help; done`);
  const listed = runScript('help').stdout.split(/\s+/);
  for (const name of names) expect(stdout).toContain(`Usage: ${name}`);
  expect(listed).toEqual(expect.arrayContaining([...names, 'spin', 'jobs']));
});
