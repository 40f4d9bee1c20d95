/** Highest response ratio next: (wait + burst) / burst. It favours short jobs, yet a long one gains by waiting. */
import type { TextbookPolicy } from '../textbook/policy';
import { DECLARED } from './spn';

export function highestResponseRatioNext({ burstOf } = DECLARED): TextbookPolicy {
  return {
    ranking: {
      rank: (thread, now) => -(now - thread.readySince) / Math.max(burstOf(thread), Number.EPSILON),
      merit: 'the highest response ratio',
      show: (rank) => String(Number((1 - rank).toFixed(3))),
      drifts: true,
      favoursBrief: true,
    },
  };
}
