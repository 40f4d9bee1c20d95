/** The lessons, in the order of the course. */
import type { Lesson } from '../lesson';
import { FAIR } from './fair';
import { FAULT } from './fault';
import { FORK } from './fork';
import { INVERSION } from './inversion';
import { KERNEL } from './kernel';
import { PAGING } from './paging';
import { POLICY } from './policy';
import { RACE } from './race';
import { STATES } from './states';
import { SUSPEND } from './suspend';
import { SWITCH } from './switch';
import { THREADS } from './threads';
import { TRAP } from './trap';
import { ZOMBIE } from './zombie';

export const LESSONS: readonly Lesson[] = [
  TRAP,
  FAULT,
  SWITCH,
  KERNEL,
  STATES,
  FORK,
  ZOMBIE,
  RACE,
  THREADS,
  PAGING,
  SUSPEND,
  POLICY,
  FAIR,
  INVERSION,
];
