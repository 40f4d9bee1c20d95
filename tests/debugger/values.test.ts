import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { COMMANDS } from '../../shell/debugger/commands/index';
import { FACTORIAL, source, TestDebugger } from './support';

const program = source(FACTORIAL);

describe('print', () => {
  const session = new TestDebugger(program);
  session.run('step');

  it.each([
    ['1 + 2 * 3 - -4', '11'],
    ['(1 << 4 | 3) ^ 1', '18'],
    ['-7 / 2', '-3'],
    ['-7 % 2', '-1'],
    ['0xffffffff == -1', '1'],
    ['(unsigned)-1 > 1', '1'],
    ['0x80000000 > 1', '1'],
    ['$pc < 0x80000000', '1'],
    ['$pc < trap_entry', '1'],
    ['(unsigned char)100 - 200', '-100'],
    ['*(unsigned char*)text - 200', '-96'],
    ['((unsigned)1 > 0) - 2', '-1'],
    ['-8 >> (unsigned)1', '-4'],
    ['~(unsigned)0', '4294967295'],
    ['010 + 0b11', '11'],
    ['0 && 1 / 0', '0'],
    ['$a0 == 5 && $x10 == a0', '1'],
    ['SYS_write + SIGKILL', '73'],
    ["'\\n' + ';'", '69'],
    ['table', '10'],
    ['*table', '10'],
    ['table[2]', '-30'],
    ['*(table + 4)', '20'],
    ['*((int*)table + 3)', '40'],
    ['&table - &result', '4'],
    ['*(unsigned short*)(table + 8)', '65506'],
    ['*(char*)text', "104 'h'"],
    ['/x -1', '0xffffffff'],
    ['/t 10', '1010'],
    ['/o 8', '010'],
    ['/c 65', "65 'A'"],
    ['/s text', '"hi\\n"'],
  ])('%s is %s', (expression, expected) => {
    expect(session.run(`print ${expression}`).replace(/^\$\d+ = /, '')).toBe(`${expected}\n`);
  });

  it('names an address', () => {
    expect(session.run('p $pc')).toMatch(/= 0x\w{8} <_start\+4>/);
  });
});

describe('x', () => {
  it.each([
    ['x/4dw table', /<table>: +10 +20 +-30 +40\n$/],
    ['x/2xw &table', /: +0x0000000a +0x00000014\n$/],
    ['x/3xb text', /: +0x68 +0x69 +0x0a\n$/],
    ['x/s text', /<text>: +"hi\\n"/],
    ['x/2i $pc', /^=> .*<_start>: +li a0, 5\n .*auipc ra/],
    ['x/dw $sp', /: +1\n$/],
    ['x/i trap_return', /sret/],
    ['disassemble base', /^.*li a0, 1\n.*ret\n$/],
    ['list 20,21', /^ +20 +base:.*\n +21 +ret\n$/],
    ['display $a0; step', /1: \$a0 = 0\n[\s\S]*1: \$a0 = 5\n$/],
    ['display 7; display 8; display 9; undisplay 1 3; echo now; display', /now\n2: 8 = 8\n$/],
    ['break base; disable breakpoints 1; info breakpoints', /breakpoint keep n /],
    ['thread 1; why', /^pid 1 \(init\) is blocked/m],
  ])('%s', (command, expected) => {
    expect(new TestDebugger(program).run(command)).toMatch(expected);
  });

  it('goes on from where it stopped', () => {
    const session = new TestDebugger(program);
    session.run('x/2dw table');
    expect(session.run('')).toMatch(/<table\+8>: +-30 +40/);
  });
});

describe('set', () => {
  it.each([
    ['step; set $a0 = 4', 24],
    ['step; set var $a0 -= 2', 6],
    ['step; set a0 3', 6],
    ['set $a0 = 77; set $pc = after', 77],
    // li a0, 2 in place of li a0, 1, in a page that the program cannot write.
    ['set *base = 0x00200513', 240],
  ])('%s', (commands, status) => {
    expect(new TestDebugger(program).run(`${commands}; continue`)).toContain(`exited with status ${status}]`);
  });

  it('changes only as many bytes as the type has', () => {
    const session = new TestDebugger(program);
    session.run('set {char}(table + 9) = 0');
    expect(session.run('p/x table[2]')).toContain('0xffff00e2');
  });

  it('changes the condition codes', () => {
    expect(new TestDebugger(program).run('set $psw |= 1 << 30; psw')).toMatch(/Z +1/);
  });
});

describe('a mistake', () => {
  const session = new TestDebugger(program);
  const before = session.run('regs; info time; info breakpoints');

  it.each([
    ['stpe', /Undefined command: "stpe". Did you mean "step"\?/],
    ['re', /Ambiguous command "re": .*reverse-continue/],
    ['step many', /Give a count/],
    ['back -1', /Give a count/],
    ['psw now', /takes no argument/],
    ['break factorail', /No symbol "factorail".*Did you mean "factorial"/],
    ['break 999', /No code at or after line 999/],
    ['list 5,3', /must not be before the first/],
    ['undisplay 7', /No display number 7/],
    ['break other.s:1', /No source file named other.s/],
    ['break result', /no code .*"watch"/],
    ['break *base+1', /multiple of 4/],
    ['break base if', /expression is needed/],
    ['break base if $a0 = 1', /write ==/],
    ['watch 5', /constant/],
    ['catch', /Choose from: syscall/],
    ['catch syscall wirte', /Did you mean "write"/],
    ['catch signal SIGNOPE', /no signal "SIGNOPE"/],
    ['catch step do_exit 8', /steps 1 to 7/],
    ['delete 3', /No breakpoint number 3/],
    ['print (1', /"\)" is missing/],
    ['print 1 +', /ends too soon/],
    ['print 1 / 0', /Division by zero/],
    ['print $a9', /no register \$a9/],
    ['print 12x', /Invalid number/],
    ['x/4xw 0', /Cannot access memory at address 0x00000000/],
    ['x/4q $sp', /Undefined format "q"/],
    ['set $zero = 1', /always 0/],
    ['set $psw = 1', /mode changes by a trap/],
    ['set *0 = 1', /Cannot access memory/],
    ['set *trap_entry = 0', /kernel's memory/],
    ['set 5 = 1', /not a register or a place/],
    ['goto soon', /Give a cycle/],
    ['why 99', /no task 99/],
    ['signal', /Which signal/],
    ['interrupt mouse', /Choose from: timer/],
    ['interrupt timer 3', /no CPU "3"/],
    ['info', /Choose from: breakpoints/],
  ])('%s is explained, and changes nothing', (command, expected) => {
    expect(session.attempt(command).errors).toMatch(expected);
    expect(session.run('regs; info time; info breakpoints')).toBe(before);
  });

  it('of any kind throws nothing', () => {
    const names = COMMANDS.map(({ names }) => names[0]).filter(
      (name) => name !== 'quit' && name !== 'detach',
    );
    const words =
      '$a0 $pc $sp table base * & ( ) [ ] , = + - / /x /3s if 0 1 4 -1 0x80000000 4294967296 " constructor __proto__ step child syscall SIGSTOP line'.split(
        ' ',
      );
    const command = fc.tuple(
      fc.constantFrom(...names),
      fc.array(fc.constantFrom(...words), { maxLength: 3 }),
    );
    const property = fc.property(fc.array(command, { minLength: 20, maxLength: 40 }), (commands) => {
      const victim = new TestDebugger(program, { reelLength: 50 });
      victim.session.cycleLimit = 50_000;
      for (const [name, rest] of commands)
        expect(victim.attempt([name, ...rest].join(' ')).output).not.toMatch(/undefined|NaN|\[object/);
    });
    fc.assert(property, { numRuns: 40, seed: 1 });
  });
});

it('has help for every command', () => {
  const session = new TestDebugger(program);
  for (const { names, summary } of COMMANDS) expect(session.run(`help ${names.at(-1)}`)).toContain(summary);
  expect(
    Math.max(
      ...session
        .run('help; help all')
        .split('\n')
        .map(({ length }) => length),
    ),
  ).toBeLessThanOrEqual(80);
});
