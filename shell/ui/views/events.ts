/** The event log, newest at the bottom, filtered by pid and by kind. */
import type { EventKind, KernelEvent } from '../../../kernel/events';
import { type Heading, type Size, table } from '../text/layout';
import { line, styled, type Text, wrapWords } from '../text/line';
import { type Style, theme } from '../text/theme';
import { describeEvent, EVENT_KINDS, involves } from './event-text';
import { seconds } from './format';
import type { Picture, Scene, View } from './view';

/** What is shown until kinds are asked for. The others come by the thousand each second. */
// biome-ignore format: a list of names
const MILESTONES: readonly EventKind[] = [
  'fork', 'exec', 'exec-error', 'exit', 'reap', 'signal', 'signal-delivered', 'priority', 'migrate', 'switch',
];

const KIND_STYLES: Readonly<Partial<Record<EventKind, Style>>> = {
  fork: theme.user,
  exec: theme.user,
  exit: theme.kernel,
  'exec-error': theme.error,
  signal: theme.stopped,
  'signal-delivered': theme.stopped,
  switch: theme.blocked,
};

const HEADINGS: readonly Heading[] = [
  { title: 'SECONDS', align: 'right', width: 11 },
  { title: 'CPU', align: 'right' },
  { title: 'PID', align: 'right' },
  { title: 'KIND', width: 8 },
  { title: 'WHAT' },
];

export const EVENTS: View = {
  title: 'Events',
  hints: [
    ['/', 'filter'],
    ['↑/↓', 'scroll'],
  ],
  render,
};

interface Filter {
  readonly pids: readonly number[];
  readonly kinds: readonly EventKind[];
  readonly unknown: readonly string[];
}

/** A word is a pid, `all`, or the start of a kind's name. With a minus before it, that kind is left out. */
function parseFilter(text: string): Filter {
  const words =
    text
      .toLowerCase()
      .match(/[^\s,=:]+/g)
      ?.filter((word) => word !== 'pid' && word !== 'kind') ?? [];
  const names = words.filter((word) => !/^\d+$/.test(word));
  const kindsFor = (word: string): EventKind[] =>
    EVENT_KINDS.filter((kind) => word === 'all' || kind.startsWith(word.replace(/^-/, '')));
  const wanted = names.filter((word) => !word.startsWith('-')).flatMap(kindsFor);
  const unwanted = names.filter((word) => word.startsWith('-')).flatMap(kindsFor);
  return {
    pids: words.filter((word) => !names.includes(word)).map(Number),
    kinds: [...new Set(wanted.length > 0 ? wanted : MILESTONES)].filter((kind) => !unwanted.includes(kind)),
    unknown: names.filter((word) => kindsFor(word).length === 0),
  };
}

function render({ log, filter, scroll }: Scene, { width, height }: Size): Picture {
  const { pids, kinds, unknown } = parseFilter(filter);
  const caption =
    filter.trim() === ''
      ? styled('process events; the filter "all" shows every kind', theme.faint)
      : `filter: ${filter}`;
  if (unknown.length > 0) {
    const advice = `There is no kind '${unknown[0]}'. Give pids, all, or any of: ${EVENT_KINDS.join(' ')}`;
    return { lines: wrapWords(advice, width - 2).map((row) => line(' ', row)), caption };
  }
  const events = log
    .find(kinds)
    .filter((event) => pids.length === 0 || pids.some((pid) => involves(event, pid)));
  const hidden = Math.max(0, events.length - (height - 1));
  const start = Math.max(0, hidden - scroll);
  const lines = table(HEADINGS, events.slice(start, start + height - 1).map(cells));
  return {
    lines: events.length > 0 ? lines : [...lines, styled(' No recent event matches.', theme.faint)],
    caption,
    hidden,
  };
}

function cells(event: KernelEvent): Text[] {
  const { cycle, cpu, pid, kind } = event;
  return [
    styled(seconds(cycle, 6), theme.faint),
    String(cpu),
    String(pid),
    styled(kind, KIND_STYLES[kind] ?? theme.accent),
    describeEvent(event),
  ];
}
