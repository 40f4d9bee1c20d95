/** `learn`: opens the lessons' screen, or where there is none plays a lesson as text, with answers from standard input. */
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import type { Hosted } from '../../kernel/hosted/program';
import { decodeText } from '../../kernel/text';
import { type Command, defineCommand } from '../commands/command';
import { Failure, UsageError } from '../libc/errors';
import { isTerminal } from '../libc/files';
import { print, printLines, read, STDIN, STDOUT } from '../libc/io';
import { sleep } from '../libc/time';
import { rule } from '../ui/text/layout';
import { clip, type Line, plainText } from '../ui/text/line';
import { nearestName } from '../wording';
import { drawExhibits } from './exhibits';
import type { Lesson, Question } from './lesson';
import { LESSONS } from './lessons/index';
import { Player } from './player';
import {
  closingLines,
  contentsRow,
  explanation,
  heading,
  LETTERS,
  parseChoice,
  questionLines,
} from './prose';
import { LessonError, SLICE } from './stage';

const PAGE = { width: 80, height: 14 };
const LONGEST_ANSWER = 200;
const NEWLINE = 10;

/** `openScreen` gets undefined for the list of lessons. */
export function learnCommand(openScreen?: (lesson: Lesson | undefined) => void): Command {
  return defineCommand({
    name: 'learn',
    summary: 'short guided lessons: predict what the kernel will do, then watch',
    synopsis: 'learn [-l] [-t] [NUMBER | NAME]',
    options: {
      '-l, --list': 'list the lessons',
      '-t, --text': 'print the lesson instead of opening its screen, as happens in a pipe or a script',
    },
    notes: `Each lesson runs on a machine of its own. As text, it reads one answer a line from
standard input: a letter, nothing to skip the question, or q to leave.`,
    *run(args) {
      const [word, extra] = args.operands;
      if (extra !== undefined) throw new UsageError('name one lesson, as in: learn 1');
      const wantsList = args.has('l') || word === 'list';
      const lesson = word === undefined || wantsList ? undefined : findLesson(word);
      const isAtScreen = (yield* isTerminal(STDIN)) && (yield* isTerminal(STDOUT));
      if (openScreen && isAtScreen && !args.has('t') && !wantsList) openScreen(lesson);
      else if (lesson) yield* converse(new Player(lesson));
      else yield* show([...LESSONS.map(contentsRow), [], "Start one by its number or its name: 'learn 1'."]);
      return 0;
    },
  });
}

function findLesson(word: string): Lesson {
  const text = word.toLowerCase();
  const found = LESSONS.filter(({ name }, index) =>
    /^\d+$/.test(text) ? Number(text) === index + 1 : text !== '' && name.startsWith(text),
  );
  if (found.length === 1) return found[0];
  const names = LESSONS.map(({ name }) => name);
  const guess = found.map(({ name }) => name).join(' or ') || nearestName(text, names);
  const advice = guess ? `did you mean ${guess}?` : `'learn -l' lists all ${LESSONS.length}`;
  throw new Failure(`there is no lesson '${word}'; ${advice}`);
}

function show(lines: readonly (Line | string)[]): Hosted<void> {
  return printLines(lines.map((text) => plainText(clip(text, PAGE.width)).trimEnd()));
}

function* converse(player: Player): Hosted<void> {
  yield* show([heading(player.lesson)]);
  while (!player.isAtEnd) {
    const { question } = player;
    if (question && !(yield* ask(player, question))) return;
    yield* runToNextStop(player);
    const exhibits = drawExhibits(player.stage, player.stop.show, PAGE);
    yield* show([[], ...exhibits, rule(PAGE.width), ...explanation(player, PAGE.width)]);
  }
  yield* show([[], ...closingLines(player, PAGE.width)]);
}

/** It sleeps between slices, so that this machine goes on running, and Ctrl-C is heard. */
function* runToNextStop(player: Player): Hosted<void> {
  try {
    for (const _ of player.advance()) yield* sleep(SLICE / 10 / CYCLES_PER_SECOND);
  } catch (error) {
    throw error instanceof LessonError ? new Failure(`the lesson cannot go on: ${error.message}`) : error;
  }
}

/** Returns false if the student leaves. When the input has ended, the lesson plays on without predictions. */
function* ask(player: Player, question: Question): Hosted<boolean> {
  const letters = `a to ${LETTERS[question.choices.length - 1]}`;
  yield* show([[], ...questionLines(player, question, PAGE.width)]);
  for (;;) {
    yield* print(`Your answer (${letters}): `);
    const answer = yield* readAnswer();
    if (answer === undefined || !(yield* isTerminal(STDIN))) yield* show([answer ?? '']);
    if (/^(q|quit|exit)$/i.test(answer ?? '')) return false;
    const index = parseChoice(answer ?? '', question);
    if (index !== undefined || !answer) {
      player.predict(index === undefined ? undefined : question.choices[index]);
      return true;
    }
    yield* show([`Type a letter from ${letters}, nothing to skip the question, or q to leave.`]);
    // A script's later answers are for later questions, and `yes` would never give a good one.
    if (!(yield* isTerminal(STDIN))) throw new Failure(`'${answer}' is not an answer`);
  }
}

/** A byte at a time, so that what follows the last answer is left for the next command. */
function* readAnswer(): Hosted<string | undefined> {
  const bytes: number[] = [];
  while (bytes.at(-1) !== NEWLINE && bytes.length < LONGEST_ANSWER) {
    const [byte] = yield* read(STDIN, 1);
    if (byte === undefined) break;
    bytes.push(byte);
  }
  return bytes.length === 0 ? undefined : decodeText(Uint8Array.from(bytes)).trim();
}
