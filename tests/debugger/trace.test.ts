/** The `trace` command, against the machine's own counters and events. */
import { expect, test } from 'vitest';
import { debuggerCommands } from '../../shell/debugger/shell-commands';
import { Recording } from '../../shell/replay/recording';
import { runBatch } from '../../shell/session/batch';
import { shellProgram } from '../../shell/session/first-program';

function run(script: string, cpus = 1) {
  const settings = { program: shellProgram(['-c', script]), console: 'stream', cpus } as const;
  const recording = new Recording(settings, (context) => ({
    commands: debuggerCommands(context, () => {}, false),
    text: '',
    write(bytes: Uint8Array) {
      this.text += Buffer.from(bytes);
    },
  }));
  for (const _ of runBatch(recording.session, { maxCycles: 50_000_000 }));
  const { kernel } = recording.session;
  expect(kernel.machine.cpus.filter((cpu) => cpu.beforeInstruction)).toEqual([]);
  return { text: recording.onlooker.text, kernel };
}

/** The WHO column, with each stretch of equal rows as one. */
const turns = (text: string) =>
  [...text.matchAll(/^ *\d+ {2}(\d+ \w+|\w+)/gm)]
    .map(([, who]) => who)
    .filter((who, at, all) => who !== all[at - 1]);

test("hello's trace is its nine instructions, in order", () => {
  const { text } = run('trace hello');
  const mnemonics = [...text.matchAll(/hello +[0-9a-f]{8} {2}(\w+)/g)].map(([, mnemonic]) => mnemonic);
  expect(mnemonics).toEqual(['li', 'auipc', 'addi', 'li', 'li', 'ecall', 'li', 'li', 'ecall']);
  expect(text).toMatch(/ecall\n.*kernel +system call write\(1, \w+, 14\)/);
});

test('two busy programs alternate, with the dispatcher between them', () => {
  const { text } = run('spin & spin & trace -n 4');
  const order = turns(text).filter((who) => who !== 'kernel');
  const [, first, , second] = order;
  expect(new Set([first, second])).toEqual(new Set(['5 spin', '6 spin']));
  expect(order).toEqual([first, second, first, second].flatMap((who) => ['dispatcher', who]));
  expect(text.match(/(?<=dispatcher +)\d(?=\/7)/g)?.join('')).toBe('1234567'.repeat(4));
});

test.each(['-c 0', '-c 1', '', '-c 20'])('folding with "%s" loses no instruction', (option) => {
  const count = (text: string) =>
    (text.match(/forkwait +[0-9a-f]{8} /g)?.length ?? 0) +
    [...text.matchAll(/(\d+) more instructions/g)].reduce((sum, [, folded]) => sum + Number(folded), 0);
  const whole = run('trace -a forkwait').text;
  expect(whole).not.toContain('...');
  expect(count(run(`trace ${option} forkwait`).text)).toBe(count(whole));
  expect(whole).toContain(`${count(whole)} instructions in user mode`);
});

test('-k shows the trap stub and the steps of schedule', () => {
  const { text } = run('trace -k hello');
  expect(text).toMatch(/ecall\n.*csrwi sscratch, 1\n.*system_call 1\/2/);
  expect(text).toMatch(/trap_return 1\/1.*\n.*sret\n.*hello/);
  expect(text).toMatch(/dispatcher +schedule 4\/5/);
});

test('-p shows one process, and each CPU has a trace of its own', () => {
  expect(turns(run('spin & spin & trace -p $!').text)).toEqual(['6 spin']);
  expect(run('spin & spin & trace -t 0.01', 2).text).toMatch(
    /^CPU 0:\n[\s\S]* spin [\s\S]*\nCPU 1:\n[\s\S]* spin /,
  );
});

test('a command that outlasts the trace is killed, with its children', () => {
  const { text } = run("trace -n 8 sh -c 'spin & spin'; echo status $?; sleep 0.1; pgrep spin | wc -l");
  expect(text).toMatch(/sh had not ended, and was killed.\nstatus 0\n0\n$/);
});

test('a trace that is killed lets go of the CPUs, and one that is interrupted prints', () => {
  expect(run('spin & timeout -s KILL 0.01 trace -t 5; echo $?').text).toMatch(/137\n$/);
  expect(run('spin & timeout -s INT 0.01 trace -t 5').text).toMatch(/spin[\s\S]*interrupted/);
});

test.each([
  ['trace', /^No program ran/],
  ['trace false; echo status $?', /status 1\n$/],
  ['sleep 0.1 & trace -t 100 -p $!', /sleep ends with status 0.*\n(.*\n)*.* process switch(es)?\.\n$/],
  ['trace nothing; echo $?', /^trace: 'nothing': No such file or directory\n127\n$/],
  ['trace -n 0', /-n takes a whole number, 1 or more/],
  ['trace -t soon', /-t takes a time/],
  ['trace -p 999', /999: No such process/],
  ['trace -p 1 hello', /either -p or a command/],
])('%s', (script, expected) => expect(run(script).text).toMatch(expected));
