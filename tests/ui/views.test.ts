import { describe, expect, it } from 'vitest';
import { widthOf } from '../../shell/ui/text/line';
import { Desk, Keys } from './support';

const FUNCTION_KEYS = [
  '\x1bOP',
  '\x1bOQ',
  '\x1bOR',
  '\x1bOS',
  '\x1b[15~',
  '\x1b[17~',
  '\x1b[18~',
  '\x1b[19~',
];
const [, TIMELINE, TOP, TREE, QUEUES, STATES, TASK, EVENTS] = FUNCTION_KEYS;

/** Pids 5 and 6, paused after more than the second over which shares are measured. */
function twoSpinners() {
  const desk = new Desk();
  desk.type('spin & nice -n 10 spin &\r', 1200);
  desk.press(Keys.pause);
  return desk;
}

describe('the views', () => {
  it('agree about two spinners whose weights are 1024 and 110', () => {
    const desk = twoSpinners();
    const timeline = desk.press(TIMELINE);
    expect(timeline).toMatch(/5 spin +R +0 +(89|90)\.\d .*▇─▇/);
    expect(timeline).toMatch(/6 spin +R +10 +(9|10)\.\d .*─▇─/);
    expect(timeline).toMatch(/CPU 0 +100\.0 +▇{48}/);
    expect(desk.press(TOP)).toMatch(/COMMAND.*\n +5 1000 +20 +0 .* spin .*\n +6 1000 +30 +10 .* spin/);
    expect(desk.press(TREE)).toMatch(/init 1 .*\n └─ sh 4 .*\n +├─ spin 5 .*\n +└─ spin 6/);
    expect(desk.press(QUEUES)).toMatch(/load 1134[\s\S]*n_tty_read +4 sh +for input from the terminal/);
    expect(desk.press(STATES)).toMatch(/fork─►│ (5|6) spin .*►│ (?!\1)\d spin/);
    expect(desk.press(TASK)).toMatch(/pid +6 .*priority 130, nice 10\n parent +4 sh/);
    expect(desk.press(EVENTS)).toMatch(/switch +pid 5 → pid 6/);
  });

  it('tell ready, blocked, stopped, kernel and idle apart without colour', () => {
    const desk = new Desk({ cpus: 2 });
    const screen = desk.type('spin & kill -STOP $!; sleep 9 &\r', 1100);
    expect(screen).toMatch(/spin +T .* ×{50}$/m);
    expect(screen).toMatch(/sleep +S .* ·{50}$/m);
    expect(screen).toMatch(/CPU 1 +0\.0$/m);
    expect(desk.type('cat /dev/zero > /dev/null &\r', 200)).toMatch(/cat +R .*▒{40}/);
  });

  it('keep a short program on the timeline while the machine is idle', () => {
    expect(new Desk().type('hello\r', 5000)).toMatch(/hello +X .*[▁-▇▒]/);
  });

  it('zoom out until the height of a bar is a share', () => {
    const desk = twoSpinners();
    const screen = desk.press(`${Keys.openView}------`);
    expect(screen).toContain('cell 100 ms');
    expect(screen).toMatch(/5 spin .*▇{8}/);
    expect(screen).toMatch(/6 spin .*▁{8}/);
  });

  it('lead from a chosen task to its control block and its events, and filter by kind', () => {
    const desk = new Desk();
    desk.type('hello\r');
    expect(desk.press(`${TREE}${Keys.openView}${Keys.down}\r`)).toContain('control block of 1 init');
    expect(desk.press('e')).toContain('filter: 1 all');
    const rows = desk.press('/5 exec exit\r').match(/^ +\d+\.\d{6} .*/gm);
    expect(rows).toEqual([
      expect.stringMatching(/exec +\/bin\/hello/),
      expect.stringMatching(/exit +hello ends with status 0/),
    ]);
    expect(desk.press('/frok\r')).toContain("There is no kind 'frok'");
    expect(desk.type('qecho back\r')).toMatch(/^back$/m);
  });

  it('give up a half-typed filter when another view is chosen', () => {
    const desk = new Desk();
    expect(desk.press(`${Keys.openView}/for`)).toContain('pids or kinds: for');
    expect(desk.press(TREE)).toMatch(/q back[^\n]*$/);
  });

  it('say in a control block why the process is suspended', () => {
    const desk = new Desk();
    desk.type('spin & sleep 0.01; suspend $!\r');
    expect(desk.press(`${TASK}${Keys.openView}`)).toMatch(/suspend +the user's request/);
  });

  it('fill a screen of any size exactly, and never change the run', () => {
    const runs = [true, false].map((looks) => {
      const desk = new Desk({ cpus: 3 });
      desk.type('forktree & deadlock & zombie & iobound & diskread &\r', 60);
      for (const key of looks ? FUNCTION_KEYS : []) {
        for (const keys of [key, `${Keys.openView}${Keys.down}${Keys.pageDown}`, Keys.openView]) {
          desk.press(keys);
          for (const [width, height] of [
            [20, 5],
            [40, 18],
            [80, 24],
            [120, 40],
            [160, 50],
            [250, 70],
          ]) {
            const { lines } = desk.workbench.render({ width, height });
            expect(lines).toHaveLength(height);
            expect(Math.max(...lines.map(widthOf))).toBeLessThanOrEqual(width);
          }
          expect(() => desk.workbench.render({ width: 1, height: 1 })).not.toThrow();
        }
      }
      const events: unknown[] = [];
      desk.kernel.events.subscribe((event) => events.push(event));
      desk.workbench.recording.run(3_000_000);
      return events;
    });
    expect(runs[0].length).toBeGreaterThan(100);
    expect(runs[0]).toEqual(runs[1]);
  });
});

describe('top', () => {
  it('opens its view, which q closes', () => {
    const desk = new Desk();
    expect(desk.type('top\r')).toMatch(/Memory[\s\S]*q back/);
    expect(desk.type('q')).toMatch(/^orrery\$ top\norrery\$$/m);
  });

  it('prints a table into a pipe, busiest first', () => {
    expect(new Desk().type('spin & top -d 0.5 | head -3\r', 700)).toMatch(
      /COMMAND\n +5 student +20 +0 .* R +(9[6-9]|10[0-2])\.\d .* spin/,
    );
  });
});
