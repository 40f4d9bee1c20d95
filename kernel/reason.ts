/** Why something happened to a task. */
import type { Task } from './tasks/task';

/** Every switch has several reasons and few are ever read, so one that takes work to word is a function. */
export type Reason = string | ((subject: Task) => string);

export function inWords(reason: Reason, subject: Task): string {
  return typeof reason === 'string' ? reason : reason(subject);
}
