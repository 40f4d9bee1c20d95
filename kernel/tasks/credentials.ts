/** Who a task is, and what that lets it do to other tasks. */
import { fail } from '../errors';

/** The real id says whose task it is, the effective one what it may do, and the saved one what it may become. */
export interface Ids {
  readonly real: number;
  readonly effective: number;
  readonly saved: number;
}

export interface Credentials {
  readonly user: Ids;
  readonly group: Ids;
}

export const UNCHANGED = -1;

export function sameIds(id: number): Ids {
  return { real: id, effective: id, saved: id };
}

export const ROOT: Credentials = { user: sameIds(0), group: sameIds(0) };

export function isRoot({ user }: Credentials): boolean {
  return user.effective === 0;
}

export function maySignal(sender: Credentials, { user: target }: Credentials): boolean {
  const mine = [sender.user.real, sender.user.effective];
  return isRoot(sender) || mine.includes(target.real) || mine.includes(target.saved);
}

export function maySchedule(caller: Credentials, { user: target }: Credentials): boolean {
  return isRoot(caller) || [target.real, target.effective].includes(caller.user.effective);
}

/** Tracing a task, or changing its limits, takes more: every one of its ids must be the caller's. */
export function mayInspect(caller: Credentials, target: Credentials): boolean {
  return isRoot(caller) || Object.values(target.user).every((id) => id === caller.user.real);
}

/** Applies a change. Without privilege a task can only shuffle the ids that it already has. */
export function changeIds(old: Ids, wanted: Ids, privileged: boolean): Ids {
  const choose = (key: keyof Ids): number => {
    if (wanted[key] === UNCHANGED) return old[key];
    const id = wanted[key] >>> 0;
    return privileged || Object.values(old).includes(id) ? id : fail('EPERM');
  };
  return { real: choose('real'), effective: choose('effective'), saved: choose('saved') };
}
