/** Every lesson, played to its end against the kernel: what it claims must be what happened. */
import { describe, expect, test } from 'vitest';
import { drawExhibits } from '../../shell/learn/exhibits';
import { meets } from '../../shell/learn/lesson';
import { LESSONS } from '../../shell/learn/lessons/index';
import { Player } from '../../shell/learn/player';
import { closingLines, explanation, questionLines } from '../../shell/learn/prose';
import { type Line, plainText, widthOf } from '../../shell/ui/text/line';

/** On an 80x24 screen, this many rows of words leave twelve for the machine. */
const MOST_ROWS = 9;

function expectToFit(lines: readonly Line[]) {
  const text = lines.map(plainText).join('\n');
  expect(lines.length, text).toBeLessThanOrEqual(MOST_ROWS);
  expect(Math.max(...lines.map(widthOf)), text).toBeLessThanOrEqual(78);
  expect(text).not.toMatch(/[{}`]/);
}

describe.each(LESSONS)('$name', (lesson) => {
  test('every claim holds, and each question has one right answer', () => {
    const player = new Player(lesson);
    while (!player.isAtEnd) {
      const { question } = player;
      if (question) {
        expectToFit(questionLines(player, question, 78));
        // The longest remark on a wrong answer must fit too.
        player.predict(question.choices.toSorted((a, b) => (b.but?.length ?? 0) - (a.but?.length ?? 0))[0]);
      }
      for (const _ of player.advance());

      const { stop, values, index } = player;
      for (const [name, { is }] of Object.entries(stop.facts ?? {})) {
        const holds = is === undefined ? values[name] !== 'none' : meets(values[name], is);
        expect
          .soft(holds, `stop ${index + 1}: ${name} is ${values[name]}, and the lesson says ${is}`)
          .toBe(true);
      }
      if (question) {
        const right = question.choices.filter(({ rightIf }) => meets(values[question.fact], rightIf));
        expect.soft(stop.facts?.[question.fact].is, question.text).toBeDefined();
        expect.soft(right, question.text).toEqual(question.choices.filter(({ but }) => !but));
        expect.soft(right, question.text).toHaveLength(1);
      }
      expectToFit(explanation(player, 78));
      expect(drawExhibits(player.stage, stop.show, { width: 80, height: 12 }).length).toBeGreaterThan(2);
    }
    expectToFit(closingLines(player, 78));
    expect(player.score.made).toBeGreaterThanOrEqual(2);
    expect(player.score.right).toBe(0);
  });
});

test('no name is the start of another, so each can be typed', () => {
  for (const { name } of LESSONS)
    expect(LESSONS.filter((other) => other.name.startsWith(name))).toHaveLength(1);
});
