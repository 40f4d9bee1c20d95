/** First come, first served: the job that has been ready longest runs until it blocks or ends. */
import type { TextbookPolicy } from '../textbook/policy';

/** That is what the ready queue does when a policy asks for nothing else. */
export function firstComeFirstServed(): TextbookPolicy {
  return {};
}
