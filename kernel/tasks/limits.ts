/** Resource limits. A process may move its soft limit up to the hard one; only root raises that. */
import { Rlimit } from '../abi/flags';

/** Infinity means no limit. */
export interface Limit {
  readonly soft: number;
  readonly hard: number;
}

export const LIMIT_COUNT = 16;
/** Not even root's hard limit on descriptors goes past this. */
export const MAX_DESCRIPTORS = 4096;

const UNLIMITED: Limit = { soft: Infinity, hard: Infinity };

const DEFAULTS: Readonly<Record<number, Limit>> = {
  [Rlimit.RLIMIT_STACK]: { soft: 8 * 1024 * 1024, hard: Infinity },
  [Rlimit.RLIMIT_CORE]: { soft: 0, hard: Infinity },
  [Rlimit.RLIMIT_NOFILE]: { soft: 1024, hard: MAX_DESCRIPTORS },
  [Rlimit.RLIMIT_SIGPENDING]: { soft: 1024, hard: 1024 },
  [Rlimit.RLIMIT_NICE]: { soft: 0, hard: 0 },
  [Rlimit.RLIMIT_RTPRIO]: { soft: 0, hard: 0 },
};

export class Limits {
  constructor(private limits: Readonly<Record<number, Limit>> = DEFAULTS) {}

  get(resource: number): Limit {
    return this.limits[resource] ?? UNLIMITED;
  }

  soft(resource: keyof typeof Rlimit): number {
    return this.get(Rlimit[resource]).soft;
  }

  set(resource: number, limit: Limit): void {
    this.limits = { ...this.limits, [resource]: limit };
  }

  copy(): Limits {
    return new Limits(this.limits);
  }
}
