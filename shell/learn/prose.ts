/** A lesson's words, as styled lines. */
import { type Line, line, restyled, styled, type Text, wrapWords } from '../ui/text/line';
import { theme } from '../ui/text/theme';
import type { Lesson, Question } from './lesson';
import { LESSONS } from './lessons/index';
import type { Player } from './player';

export const LETTERS = 'abcdef';

function marked(text: string, { values }: Player): Line {
  const filled = text
    .replace(/\s+/g, ' ')
    .replace(/\{(\w+)\}/g, (whole, name) => String(values[name] ?? whole));
  return filled
    .split('`')
    .flatMap((part, index) => styled(part, index % 2 === 1 ? theme.accent : theme.plain));
}

/** Later lines stand under the text, not under its label. */
function hanging(label: Line, indent: number, text: Text, width: number): Line[] {
  return wrapWords(text, width - indent).map((row, index) =>
    line(index === 0 ? label : ' '.repeat(indent), row),
  );
}

export function heading(lesson: Lesson): string {
  return `Lesson ${LESSONS.indexOf(lesson) + 1}: ${lesson.title}`;
}

/** How the prediction turned out, and then what there is to see. */
export function explanation(player: Player, width: number): Line[] {
  return [...verdictLines(player, width), ...wrapWords(marked(player.stop.say, player), width)];
}

function verdictLines(player: Player, width: number): Line[] {
  const { chosen, right } = player.verdict ?? {};
  if (!right) return [];
  const answer = restyled(marked(`${right.text}.`, player), theme.strong);
  const told = wrapWords(line('The answer: ', answer), width);
  if (!chosen) return told;
  if (chosen === right)
    return wrapWords(line(styled('Right: ', { ...theme.user, bold: true }), answer), width);
  const remark = line(styled('Not quite. ', theme.warning), marked(chosen.but ?? '', player));
  return [...wrapWords(remark, width), ...told];
}

export function questionLines(
  player: Player,
  { text, choices }: Question,
  width: number,
  selected?: number,
): Line[] {
  return [
    ...wrapWords(line(styled('Predict: ', theme.warning), marked(text, player)), width),
    ...choices.flatMap((choice, index) => {
      const label = line(
        index === selected ? styled('► ', theme.key) : '  ',
        styled(`${LETTERS[index]}) `, theme.key),
      );
      const words = marked(choice.text, player);
      return hanging(label, 5, index === selected ? restyled(words, theme.strong) : words, width);
    }),
  ];
}

/** `b`, `B)` and `2` all mean the second choice. */
export function parseChoice(text: string, { choices }: Question): number | undefined {
  const word = text.trim().toLowerCase().replace(/[).]$/, '');
  const index = choices.findIndex((_, at) => word === LETTERS[at] || word === String(at + 1));
  return index < 0 ? undefined : index;
}

export function closingLines({ lesson, score }: Player, width: number): Line[] {
  const next = LESSONS[LESSONS.indexOf(lesson) + 1];
  const onward = next ? [[`learn ${next.name}`, 'go on to the next lesson']] : [];
  const rows = [...lesson.tryNext, ...onward];
  const indent = 4 + Math.max(...rows.map(([command]) => command.length));
  const result = score.made > 0 ? `, with ${score.right} of ${score.made} predictions right` : '';
  return [
    ...wrapWords(
      line(styled(`Lesson ${LESSONS.indexOf(lesson) + 1} is finished`, theme.title), `${result}. Now try:`),
      width,
    ),
    ...rows.flatMap(([command, purpose]) =>
      hanging(styled(`  ${command}`.padEnd(indent), theme.key), indent, purpose, width),
    ),
  ];
}

export function contentsRow(lesson: Lesson): Line {
  return line(
    `${String(LESSONS.indexOf(lesson) + 1).padStart(3)}  `,
    styled(lesson.name.padEnd(11), theme.key),
    lesson.title,
  );
}
