/** Which live view is shown and how: the user's choices, and the keys that change them. */
import { CYCLES_PER_SECOND } from '../../cpu/clock';
import { REAL_TIME } from './pace/speeds';
import type { Key } from './text/key';
import type { Size } from './text/layout';
import { LineEditor } from './text/line-editor';
import { CONTROL_BLOCK, subjectOf } from './views/control-block';
import { EVENTS } from './views/events';
import { KEYS } from './views/keys';
import { QUEUES } from './views/queues';
import { STATES } from './views/states';
import { TIMELINE } from './views/timeline';
import { TOP } from './views/top';
import { TREE } from './views/tree';
import type { Scene, View } from './views/view';

export const VIEWS: readonly View[] = [TIMELINE, TOP, TREE, QUEUES, STATES, CONTROL_BLOCK, EVENTS];

/** The timeline's cycles to a cell: 1, 2, 5, 10 and so on, up to half a second. */
const SCALES = Array.from(
  { length: 21 },
  (_, index) => [1, 2, 5][index % 3] * 10 ** Math.floor(index / 3),
).filter((scale) => scale <= CYCLES_PER_SECOND / 2);

export class Panel {
  view = TIMELINE;
  /** The view fills the screen and has the keyboard. */
  isFocused = false;
  isHidden = false;
  scale = REAL_TIME.scale;
  selected: number | undefined;
  scroll = 0;
  /** Counts round the state models. */
  model = 0;
  /** Set while the filter is being typed. */
  filterEditor: LineEditor | undefined;
  private savedFilter = '';
  private beforeKeys = TIMELINE;

  get filter(): string {
    return this.filterEditor?.text ?? this.savedFilter;
  }

  show(view: View): void {
    if (this.view !== KEYS) this.beforeKeys = this.view;
    this.view = view;
    this.scroll = 0;
    this.filterEditor = undefined;
    this.isHidden = false;
  }

  open(view: View = this.view): void {
    this.show(view);
    this.isFocused = true;
  }

  close(): void {
    this.isFocused = false;
    this.filterEditor = undefined;
    this.scroll = 0;
    if (this.view === KEYS) this.view = this.beforeKeys;
  }

  toggleHidden(): void {
    this.close();
    this.isHidden = !this.isHidden;
  }

  /** Moves along `among`, and round its ends. */
  cycle(by: number, among: readonly View[] = VIEWS): void {
    const index = Math.max(0, among.indexOf(this.view));
    this.show(this.isHidden ? this.view : among[(index + by + among.length) % among.length]);
  }

  zoom(by: number): void {
    const next =
      by > 0 ? SCALES.findLast((scale) => scale < this.scale) : SCALES.find((scale) => scale > this.scale);
    this.scale = next ?? this.scale;
  }

  /** A key while the view is open. `size` is the view's own. */
  handle(key: Key, scene: Scene, size: Size): void {
    const name = key.name === 'text' ? key.text : key.name;
    if (this.filterEditor) this.editFilter(this.filterEditor, key);
    else if (['q', 'escape', 'ctrl+c', 'ctrl+d'].includes(name)) this.close();
    else if (name === 'right' || name === 'tab') this.cycle(1);
    else if (name === 'left') this.cycle(-1);
    else if (/^[1-7]$/.test(name)) this.show(VIEWS[Number(name) - 1]);
    else if (name === '?' || name === 'h') this.show(KEYS);
    else if (name === '+' || name === '=') this.zoom(1);
    else if (name === '-') this.zoom(-1);
    else if (name === 'enter') this.show(CONTROL_BLOCK);
    else if (name === 'e') this.showEvents(`${subjectOf(scene.kernel, this.selected)?.tid ?? ''} all`);
    else if (name === 'm') this.nextModel();
    else if (name === '/') this.startFilter();
    else this.move(name, scene, size);
  }

  private nextModel(): void {
    if (this.view === STATES) this.model++;
    this.show(STATES);
  }

  private showEvents(filter: string): void {
    this.savedFilter = filter;
    this.show(EVENTS);
  }

  private startFilter(): void {
    this.show(EVENTS);
    this.filterEditor = new LineEditor();
    this.filterEditor.remember(this.savedFilter);
  }

  private editFilter(editor: LineEditor, key: Key): void {
    const result = editor.handle(key);
    if (result.kind === 'submitted') this.savedFilter = result.text;
    if (result.kind === 'submitted' || key.name === 'escape' || key.name === 'ctrl+c')
      this.filterEditor = undefined;
  }

  private move(name: string, scene: Scene, size: Size): void {
    const page = Math.max(1, size.height - 2);
    const distances: Record<string, number> = { up: -1, k: -1, down: 1, j: 1, pageup: -page, pagedown: page };
    const by = { ...distances, home: -Infinity, end: Infinity }[name];
    if (by === undefined) return;
    const tasks = this.view === CONTROL_BLOCK && Math.abs(by) > 1 ? undefined : this.view.tasks?.(scene);
    if (tasks) {
      const from = this.view === CONTROL_BLOCK ? subjectOf(scene.kernel, this.selected)?.tid : this.selected;
      const index = tasks.findIndex(({ tid }) => tid === from);
      this.selected = tasks[clamp(index + by, tasks.length - 1)]?.tid;
    } else {
      // The log is read from its end, so there Up leads further in.
      const { hidden = 0 } = this.view.render(scene, size);
      this.scroll = clamp(this.scroll + (this.view === EVENTS ? -by : by), hidden);
    }
  }
}

function clamp(value: number, most: number): number {
  return Math.max(0, Math.min(most, value));
}
