/** The latest events of each kind. Kinds are kept apart, so that clock ticks cannot push out a fork. */
import type { EventKind, EventStream, KernelEvent } from '../../../kernel/events';

const KEPT_OF_EACH_KIND = 512;

class Ring {
  count = 0;
  readonly events: KernelEvent[] = [];
  /** Each event's place in the whole stream. */
  readonly numbers: number[] = [];
}

export class EventLog {
  private readonly rings = new Map<EventKind, Ring>();

  constructor(stream: EventStream) {
    stream.subscribe((event) => {
      let ring = this.rings.get(event.kind);
      if (!ring) {
        ring = new Ring();
        this.rings.set(event.kind, ring);
      }
      const slot = ring.count++ % KEPT_OF_EACH_KIND;
      ring.events[slot] = event;
      ring.numbers[slot] = stream.count;
    });
  }

  /** Oldest first. */
  find<Kind extends EventKind>(kinds: readonly Kind[]): KernelEvent<Kind>[] {
    return kinds
      .flatMap((kind) => {
        const { events = [], numbers = [] } = this.rings.get(kind) ?? {};
        return events.map((event, slot) => ({ event, number: numbers[slot] }));
      })
      .sort((left, right) => left.number - right.number)
      .map(({ event }) => event as KernelEvent<Kind>);
  }
}
