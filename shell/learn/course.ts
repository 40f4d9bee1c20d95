/** The course in the interactive shell: the list of lessons, the one that is open, and how far the student has come. */
import type { Key } from '../ui/text/key';
import { block, hints, rule, type Size, spread } from '../ui/text/layout';
import { type Line, line, restyled, styled } from '../ui/text/line';
import type { Frame, FullScreen, ScreenHost } from '../ui/text/screen';
import { theme } from '../ui/text/theme';
import type { Lesson } from './lesson';
import { LESSONS } from './lessons/index';
import { closingLines, contentsRow } from './prose';
import { LessonScreen } from './screen';

/** The score of each lesson that has been finished. */
export type Progress = Map<Lesson, string>;

const LIST_WIDTH = 76;
const INTRODUCTION = [
  ' Each lesson takes a few minutes. It runs real programs on a machine of its own,',
  ' asks you what the kernel will do, and stops where you can see it happen.',
];

export class CourseScreen implements FullScreen {
  private open: LessonScreen | undefined;
  /** The lesson that was open last, for the parting words. */
  private latest: LessonScreen | undefined;
  private selected: number;
  /** The digits typed so far, since a lesson's number may have two. */
  private digits = '';

  /** Without a lesson it starts at the list. */
  constructor(
    lesson: Lesson | undefined,
    private readonly progress: Progress,
    private readonly host: ScreenHost,
  ) {
    this.selected = Math.max(
      0,
      LESSONS.findIndex((each) => !progress.has(each)),
    );
    if (lesson) this.start(lesson);
  }

  /** What stays on the shell's screen afterwards. */
  partingWords(width: number): Line[] {
    if (!this.latest) return [];
    const { player, isFinished } = this.latest;
    if (isFinished) return closingLines(player, width);
    return [
      line(
        styled(`learn ${player.lesson.name}`, theme.key),
        ' starts that lesson again, and ',
        styled('learn', theme.key),
        ' lists them all.',
      ),
    ];
  }

  render(size: Size): Frame {
    if (this.open) return this.open.render(size);
    const { width, height } = size;
    const rows = LESSONS.map((lesson, index) => {
      const score = styled(this.progress.get(lesson) ?? '', theme.user);
      const row = spread(
        line(index === this.selected ? '►' : ' ', contentsRow(lesson)),
        score,
        Math.min(width - 1, LIST_WIDTH),
      );
      return line(
        ' ',
        index === this.selected ? restyled(row, { ...theme.selected, color: undefined }) : row,
      );
    });
    const top = [
      rule(width, styled('Lessons', theme.key)),
      ...(height > rows.length + 5 ? [[], ...INTRODUCTION, []] : []),
    ];
    const skipped = Math.max(0, this.selected + top.length + 2 - height);
    const footer = hints(
      [
        ['↑/↓', 'or a number: choose'],
        ['Enter', 'start'],
        ['q', 'back to the shell'],
      ],
      width - 1,
    );
    return {
      lines: [...block([...top, ...rows.slice(skipped)], { width, height: height - 1 }), line(' ', footer)],
    };
  }

  handleKey(key: Key): void {
    if (this.open) this.open.handleKey(key);
    else this.chooseWith(key.name === 'text' ? key.text : key.name);
  }

  private chooseWith(name: string): void {
    const { length } = LESSONS;
    const numbers = /^\d$/.test(name) ? [this.digits + name, name] : [];
    this.digits = numbers.find((number) => LESSONS[Number(number) - 1]) ?? '';
    if (this.digits) this.selected = Number(this.digits) - 1;
    else if (name === 'up') this.selected = (this.selected + length - 1) % length;
    else if (name === 'down' || name === 'tab') this.selected = (this.selected + 1) % length;
    else if (name === 'enter' || name === 'right') this.start(LESSONS[this.selected]);
    else if (['q', 'escape', 'ctrl+c', 'ctrl+d'].includes(name)) this.host.close();
  }

  private start(lesson: Lesson): void {
    this.selected = LESSONS.indexOf(lesson);
    const leave = (how: 'quit' | 'next'): void => {
      const { right, made } = screen.player.score;
      if (screen.isFinished) this.progress.set(lesson, made > 0 ? `done, ${right} of ${made}` : 'done');
      const next = LESSONS[this.selected + 1];
      this.open = undefined;
      if (how === 'quit') this.host.close();
      else if (next) this.start(next);
    };
    const screen = new LessonScreen(lesson, { redraw: () => this.host.redraw(), leave });
    this.open = this.latest = screen;
  }
}
