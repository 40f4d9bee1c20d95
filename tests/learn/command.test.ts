/** `learn` as text, and on the interactive shell's screen. */
import { describe, expect, test } from 'vitest';
import { learnCommand } from '../../shell/learn/command';
import { LESSONS } from '../../shell/learn/lessons/index';
import { Stage } from '../../shell/learn/stage';
import { shellProgram } from '../../shell/session/first-program';
import { TestMachine, type TestOptions } from '../support/machine';
import { Desk, Keys } from '../ui/support';

function run(script: string, input = '') {
  const options = { input, extraCommands: [learnCommand()] } as TestOptions;
  return new TestMachine(shellProgram(['-c', script]), options).finish();
}

describe('as text', () => {
  test('it lists every lesson', () => {
    const { stdout } = run('learn');
    for (const [index, { name }] of LESSONS.entries())
      expect(stdout).toMatch(new RegExp(`^ +${index + 1} +${name} `, 'm'));
  });

  test('it takes one answer a line, and leaves the rest of the input', () => {
    const { stdout, status } = run('learn trap; cat', 'B\n1\n\nrest\n');
    expect(stdout.match(/^(Right|Not quite|The answer)/gm)).toEqual([
      'Right',
      'Not quite',
      'The answer',
      'The answer',
    ]);
    expect(stdout).toMatch(/1 of 2 predictions right[\s\S]*\nrest\n$/);
    expect(status).toBe(0);
  });

  test('it plays to the end with no input, and q leaves at once', () => {
    expect(run('learn 1').stdout).toContain('Lesson 1 is finished.');
    expect(run('learn 1', 'q\n').stdout).not.toContain('KERNEL MODE');
  });

  test.each([
    ['learn 0', /no lesson '0'; 'learn -l' lists/],
    ['learn 99', /no lesson '99'/],
    ['learn trpa', /did you mean trap\?/],
    ['learn fa', /did you mean fault or fair\?/],
    ['learn 1 2', /name one lesson/],
  ])('%s is refused', (script, message) => {
    expect(run(script)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });
});

test('a lesson that waits for what never comes says so', () => {
  expect(() => [...new Stage().perform([{ printed: /never/ }])]).toThrow(/waited in vain/);
});

describe('on the screen', () => {
  const LEFT = '\x1b[D';

  test('the first screen and help point to it', () => {
    const desk = new Desk();
    expect(desk.screen).toMatch(/learn +short guided lessons/);
    expect(desk.type('help | head -3\r')).toMatch(/Try:\n +learn /);
  });

  test('a lesson is chosen, played and scored', () => {
    const desk = new Desk();
    expect(desk.type('learn\r')).toMatch(/► +1 +trap/);
    expect(desk.type('12')).toMatch(/► +12 /);
    expect(desk.type('1\r')).toMatch(/Lesson 1: [\s\S]*USER MODE/);
    expect(desk.type('\r')).toContain('Predict:');
    expect(desk.type('zd9')).toContain('Predict:');
    expect(desk.type('a\r')).toMatch(/KERNEL MODE[\s\S]*Not quite\. The kernel is not a process/);
    expect(desk.type(`\r${Keys.up}\r`)).toContain('Right: At the instruction after');
    desk.type('\rs');
    expect(desk.type('\r')).toContain('1 of 2 predictions right');
    expect(desk.type('\r')).toMatch(/Now try:\n +debug hello[\s\S]*orrery\$/);
    expect(desk.type('learn\r')).toMatch(/trap .* done, 1 of 2\n ► +2 /);
  });

  test('going back, and the debugger, leave the lesson as it was', () => {
    const desk = new Desk();
    const first = desk.type('learn 1\r');
    const second = desk.type('\rb\r');
    expect(desk.type(LEFT)).toBe(first);
    expect(desk.type('\r')).toBe(second);
    expect(desk.type('\x07')).toContain('(debug)');
    desk.type('set $a2 = 3; step 5\r');
    expect(desk.type('quit\r')).toBe(second);
    expect(desk.type('\rc\r')).toContain('14 bytes were written');
  });

  test("Ctrl-C in the middle of a run leaves nothing behind, and the student's job goes on", () => {
    const desk = new Desk();
    desk.type('sleep 100 &\r');
    expect(desk.type('learn fair\r')).toContain('The machine is running');
    expect(desk.type('\x03')).toMatch(/learn fair starts that lesson again[\s\S]*orrery\$/);
    const programs = [...desk.kernel.tasks].filter(({ isKernelThread }) => !isKernelThread);
    expect(programs.map(({ name }) => name)).toEqual(['init', 'sh', 'sleep']);
  });

  test.each([
    [1, 1],
    [20, 5],
    [40, 12],
    [200, 60],
  ])('every page fills a screen of %dx%d', (width, height) => {
    const desk = new Desk();
    desk.type('learn\r');
    for (const key of '\r\ra\r\ra\r\ra\r\r') {
      expect(desk.workbench.render({ width, height }).lines).toHaveLength(height);
      desk.type(key);
    }
  });
});
