/** A lesson on the whole screen: the machine above, the words below, and a key for each move. */
import { DebuggerScreen } from '../debugger/screen/screen';
import type { Key } from '../ui/text/key';
import { block, type Hint, hints, rule, type Size } from '../ui/text/layout';
import { type Line, line, restyled, styled, wrapWords } from '../ui/text/line';
import type { Frame, FullScreen } from '../ui/text/screen';
import { theme } from '../ui/text/theme';
import { drawExhibits } from './exhibits';
import type { Lesson, Question } from './lesson';
import { Player } from './player';
import { closingLines, explanation, heading, LETTERS, parseChoice, questionLines } from './prose';
import { LessonError, type Performance } from './stage';

/** The rows that the words get even when they need fewer, so that the picture stays put. */
const TEXT_ROWS = 7;
const WIDEST_TEXT = 96;
/** A timeline is seen to scroll for this many frames, before the machine runs flat out. */
const [SLOW_FRAMES, FRAME_MS] = [30, 40];
const SLICE_MS = 12;

export interface LessonHost {
  redraw(): void;
  /** `next` asks for the following lesson. */
  leave(how: 'quit' | 'next'): void;
}

export class LessonScreen implements FullScreen {
  readonly player: Player;
  /** Whether the student has seen the last page. */
  isFinished = false;
  private page: 'running' | 'explanation' | 'question' | 'closing' | 'broken' = 'running';
  private selected: number | undefined;
  private problem = '';
  private slowFrames = 0;
  private timer: NodeJS.Timeout | undefined;
  private picture: Line[] = [];
  private debugger: FullScreen | undefined;

  constructor(
    lesson: Lesson,
    private readonly host: LessonHost,
  ) {
    this.player = new Player(lesson);
    this.advance();
  }

  render(size: Size): Frame {
    if (this.debugger) return this.debugger.render(size);
    const { player, page } = this;
    const { width, height } = size;
    const words = this.words(Math.min(width - 2, WIDEST_TEXT)).map((text) => line(' ', text));
    const textRows = Math.min(height - 3, Math.max(TEXT_ROWS, words.length));
    const room = { width, height: Math.max(0, height - 3 - textRows) };
    // While the machine runs, only a timeline has anything to show.
    if (page !== 'running' || this.slowFrames > 0)
      this.picture = drawExhibits(player.stage, player.stop.show, room);
    const progress = player.lesson.stops.map((_, index) => (index <= player.index ? '●' : '○')).join('');
    const picture = block(this.picture, {
      width,
      height: height > 30 ? Math.min(room.height, this.picture.length + 1) : room.height,
    });
    const lines = [
      rule(width, styled(heading(player.lesson), theme.key), progress),
      ...picture,
      rule(width),
      ...words,
    ];
    return {
      lines: [...block(lines, { width, height: height - 1 }), line(' ', hints(this.hints, width - 1))],
    };
  }

  handleKey(key: Key): void {
    const name = key.name === 'text' ? key.text.toLowerCase() : key.name;
    const { page, player } = this;
    const isOnward = ['enter', ' ', 'right'].includes(name);
    if (this.debugger) this.debugger.handleKey(key);
    else if (['q', 'escape', 'ctrl+c', 'ctrl+d'].includes(name) || page === 'broken') this.leave('quit');
    else if (page === 'running') this.slowFrames = 0;
    else if (name === 'ctrl+g') this.openDebugger();
    else if (name === 'left' || name === 'backspace') this.goBack();
    else if (page === 'question' && player.question) this.answer(name, player.question);
    else if (page === 'closing' && (name === 'n' || name === 'enter'))
      this.leave(name === 'n' ? 'next' : 'quit');
    else if (page === 'explanation' && isOnward) this.goOn();
  }

  private words(width: number): Line[] {
    const { player, page } = this;
    if (page === 'running') return [styled('The machine is running...', theme.faint)];
    if (page === 'broken')
      return wrapWords(restyled(`The lesson cannot go on: ${this.problem}.`, theme.error), width);
    if (page === 'closing') return closingLines(player, width);
    const { question } = player;
    return page === 'question' && question
      ? questionLines(player, question, width, this.selected)
      : explanation(player, width);
  }

  private get hints(): Hint[] {
    const { page, player } = this;
    const leave: Hint = ['q', 'leave'];
    const back: Hint[] = page !== 'explanation' || player.index > 0 ? [['←', 'back']] : [];
    if (page === 'running' || page === 'broken') return [leave];
    if (page === 'closing') return [['Enter', 'to the shell'], ['n', 'next lesson'], ...back];
    if (page === 'explanation') return [['Enter', 'go on'], ...back, ['^G', 'debug this moment'], leave];
    const last = LETTERS[(player.question?.choices.length ?? 1) - 1];
    return [[`a-${last} or ↑/↓`, 'choose'], ['Enter', 'answer'], ['s', 'skip'], ['←', 'read again'], leave];
  }

  private goOn(): void {
    this.selected = undefined;
    if (this.player.isAtEnd) {
      this.page = 'closing';
      this.isFinished = true;
    } else if (this.player.question) this.page = 'question';
    else this.advance();
  }

  private goBack(): void {
    const { player } = this;
    if (this.page !== 'explanation') this.page = 'explanation';
    else if (player.index > 0) this.perform(player.replayTo(player.index - 1));
  }

  /** A letter only selects. If it answered, the Enter that people type after it would skip the explanation. */
  private answer(name: string, question: Question): void {
    const { selected, player } = this;
    const { length } = question.choices;
    if (name === 's' || (name === 'enter' && selected !== undefined)) {
      player.predict(name === 's' ? undefined : question.choices[selected ?? 0]);
      this.advance();
    } else if (name === 'up') this.selected = ((selected ?? 0) + length - 1) % length;
    else if (['down', 'tab', 'enter'].includes(name)) this.selected = ((selected ?? -1) + 1) % length;
    else this.selected = parseChoice(name, question) ?? selected;
  }

  private advance(): void {
    const { player } = this;
    const [first] = player.lesson.stops[player.index + 1].show;
    this.perform(player.advance(), typeof first === 'object' && 'timeline' in first ? SLOW_FRAMES : 0);
  }

  private perform(work: Performance, slowFrames = 0): void {
    this.page = 'running';
    this.slowFrames = slowFrames;
    const slice = (): void => {
      const isSlow = this.slowFrames-- > 0;
      const end = isSlow ? 0 : performance.now() + SLICE_MS;
      try {
        do if (work.next().done) this.page = 'explanation';
        while (this.page === 'running' && performance.now() < end);
      } catch (error) {
        if (!(error instanceof LessonError)) throw error;
        [this.page, this.problem] = ['broken', error.message];
      }
      if (this.page === 'running') this.timer = setTimeout(slice, isSlow ? FRAME_MS : 0);
      if (isSlow || this.page !== 'running') this.host.redraw();
    };
    slice();
  }

  /** The student may do anything to the machine there, so afterwards the stop is reached afresh. */
  private openDebugger(): void {
    const { player, host } = this;
    const close = (): void => {
      this.debugger = undefined;
      this.perform(player.replayTo(player.index));
      host.redraw();
    };
    this.debugger = new DebuggerScreen(
      player.stage.recording,
      { redraw: () => host.redraw(), close },
      { target: { kind: 'paused' } },
      { cycleLimit: Infinity, handsBack: false },
    );
  }

  private leave(how: 'quit' | 'next'): void {
    clearTimeout(this.timer);
    this.host.leave(how);
  }
}
