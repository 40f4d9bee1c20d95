/** Round robin: first come, first served, but a job that has used its quantum goes to the back of the queue. */
import type { PolicySettings, TextbookPolicy } from '../textbook/policy';

export function roundRobin({ quantum }: PolicySettings): TextbookPolicy {
  return { quantum: () => quantum };
}
