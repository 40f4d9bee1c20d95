/** The shell at a terminal: prompts, keys and job control. The expected texts are those of bash. */
import { expect, test } from 'vitest';
import { bootShell } from '../support/machine';

const PROMPT = 'orrery$ ';

/** `enter` gives what a line printed, between its own echo and the next prompt. */
function openShell() {
  const machine = bootShell();
  const enter = (line, milliseconds = 30) =>
    machine
      .type(`${line}\n`, milliseconds)
      .replaceAll('\r', '')
      .replace(`${line}\n`, '')
      .replace(/orrery\$ $/, '');
  const press = (key) => machine.type(key, 30).replaceAll('\r', '');
  return { machine, enter, press };
}

test('prompts, continues unfinished commands, and survives mistakes', () => {
  const { machine, enter } = openShell();
  expect(machine.stderr).toBe(PROMPT);
  expect(enter('for i in 1 2')).toBe('> ');
  expect(enter('do echo "$i')).toBe('> ');
  expect(enter('"; done')).toBe('1\n\n2\n\n');
  expect(enter('cat <<E')).toBe('> ');
  expect(enter('text')).toBe('> ');
  expect(enter('E')).toBe('text\n');
  expect(enter('echo )')).toBe("sh: syntax error near unexpected token `)'\n");
  expect(enter('echo $?')).toBe('2\n');
  expect(enter(`echo \${x?}; echo no`)).toBe('sh: x: parameter not set\n');
  expect(enter('f() { f; }; f')).toMatch(/^sh: f: maximum nesting level exceeded/);
  expect(enter('exec none; kill $$; kill -QUIT $$; echo alive')).toMatch(/alive\n$/);
});

test.for([
  'sleep 9; echo no',
  'while :; do :; done',
  'for i in 1 2; do spin; done',
  'read x',
  'read -n 3 x',
  'echo $(sleep 9)',
  'sleep 9 & wait',
  'if true',
  'cat | cat',
])('Ctrl-C gives up %s', (line) => {
  const { enter, press } = openShell();
  enter(line);
  expect(press('\x03')).toBe(`^C\n${PROMPT}`);
  expect(enter('echo $?')).toBe('130\n');
});

test("job control survives a script that takes the number of the terminal's descriptor", () => {
  const { enter, press } = openShell();
  enter('exec 255>/tmp/f 10>&-');
  enter('cat >&255');
  enter('typed');
  press('\x04');
  expect(enter('cat /tmp/f')).toBe('typed\n');
});

test('read -n takes characters as they are typed, and -s hides them', () => {
  const { enter, press } = openShell();
  expect(enter('read -n 2 -p "? " x; echo "[$x]"')).toBe('? ');
  expect(press('é')).toBe('é');
  expect(press('€')).toBe(`€[é€]\n${PROMPT}`);
  enter('read -s x; echo "[$x]"');
  expect(press('ab\x7fc\n')).toBe(`[ac]\n${PROMPT}`);
});

test.for([
  ['read -sn 1', 'y'],
  ['read -sn 1', '\x03'],
  ['read -sn 1 -t 0.001', ''],
  ["sh -c 'read -sn 1'", '\x03'],
])('the terminal echoes and edits again after %j and %j', ([line, key]) => {
  const { enter, press } = openShell();
  enter(line);
  press(key);
  expect(press('echo ab\x7fc\n')).toBe(`echo ab\b \bc\nac\n${PROMPT}`);
});

test('Ctrl-C gives up read -n however soon it follows a key', () => {
  const { machine, enter, press } = openShell();
  for (let microseconds = 0; microseconds < 1500; microseconds += 10) {
    enter('read -n 3 x');
    machine.type('a', microseconds / 1000);
    expect(press('\x03')).toMatch(/\^C\norrery\$ $/);
  }
});

test('Ctrl-Z, bg and fg move a job about', () => {
  const { enter, press } = openShell();
  enter('sleep 9 | cat');
  expect(press('\x1a')).toBe(`^Z\n[1]+  Stopped                 sleep 9 | cat\n${PROMPT}`);
  expect(enter('echo $?; ps -o stat= -C sleep,cat')).toBe('148\nT\nT\n');
  expect(enter('bg')).toBe('[1]+ sleep 9 | cat &\n');
  expect(enter('jobs')).toBe('[1]+  Running                 sleep 9 | cat &\n');
  expect(enter('fg')).toBe('sleep 9 | cat\n');
  press('\x03');
  expect(enter('jobs; fg')).toBe('sh: fg: current: no such job\n');
});

test('a background job is reaped at once, and announced before the next prompt', () => {
  const { machine, enter } = openShell();
  const [, pid] = /^\[1\] (\d+)\n$/.exec(enter('sleep 0.1 &'));
  expect(machine.type('', 200)).toBe('');
  expect(enter(`test -e /proc/${pid}; echo $?`)).toBe('1\n[1]+  Done                    sleep 0.1\n');
  enter('spin &');
  expect(enter('kill -9 %1')).toBe('[1]+  Killed                  spin\n');
});

test('a background job that reads the terminal stops until it is in the foreground', () => {
  const { enter, press } = openShell();
  expect(enter('cat &') + enter('')).toContain('[1]+  Stopped                 cat\n');
  expect(enter('jobs -l')).toMatch(/Stopped \(tty input\) {5}cat\n$/);
  enter('%1');
  expect(enter('typed')).toBe('typed\n');
  expect(press('\x04')).toBe(PROMPT);
});

test('Ctrl-D leaves, but only the second time if a job is stopped', () => {
  const { machine, enter, press } = openShell();
  enter('spin');
  press('\x1a');
  expect(press('\x04')).toBe(`exit\nThere are stopped jobs.\n${PROMPT}`);
  expect(press('\x04')).toMatch(/^exit\n/);
  expect(machine.finish().status).toBe(148);
});

test('an inner shell takes the terminal and gives it back', () => {
  const { enter, press } = openShell();
  const outer = enter('echo $$');
  enter('sudo sh');
  expect(press('\x03')).toBe(`^C\n${PROMPT}`);
  expect(enter('whoami; [ $(ps -o tpgid= -p $$) != $PPID ] && echo own')).toBe('root\nown\n');
  enter('exit 3');
  expect(enter('echo $? $$')).toBe(`3 ${outer}`);
});

test('Ctrl-C detaches strace and leaves its target running', () => {
  const { enter, press } = openShell();
  enter('sleep 9 &');
  expect(enter('strace -p %1')).toMatch(/^strace: Process \d+ attached\n/);
  expect(press('\x03')).toMatch(/Process \d+ detached\n/);
  expect(enter('ps -o s= -p %1')).toBe('S\n');
});
