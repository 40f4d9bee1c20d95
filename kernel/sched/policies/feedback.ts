/**
 * Multilevel feedback. A job starts at level 0, and drops a level whenever it loses the CPU at the end of a
 * quantum. The lowest level is round robin. A job keeps its level while it is blocked.
 */
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';

/** Each level's quantum is `growth` times that of the level above. */
export function feedback({ quantum, levels }: PolicySettings, growth: 1 | 2): TextbookPolicy {
  return {
    ranking: {
      rank: ({ level }) => level,
      merit: 'the highest queue',
      show: (level) => `level ${level}`,
      isQueued: true,
      favoursBrief: true,
    },
    quantum: ({ level }) => quantum * growth ** level,
    demote: (thread) => {
      thread.level = Math.min(thread.level + 1, levels - 1);
    },
  };
}
