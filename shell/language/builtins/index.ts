/** The table of builtins. */
import { compareText } from '../../libc/patterns';
import type { Builtin } from './builtin';
import { FLOW_BUILTINS } from './flow';
import { HELP_BUILTINS } from './help';
import { JOB_BUILTINS } from './jobs';
import { PRINTING_BUILTINS } from './printf';
import { READ } from './read';
import { SETTING_BUILTINS } from './settings';
import { SIGNAL_BUILTINS } from './signals';
import { TEST_BUILTINS } from './test';
import { ULIMIT } from './ulimit';

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  [
    ...FLOW_BUILTINS,
    ...HELP_BUILTINS,
    ...JOB_BUILTINS,
    ...PRINTING_BUILTINS,
    ...SETTING_BUILTINS,
    ...SIGNAL_BUILTINS,
    ...TEST_BUILTINS,
    READ,
    ULIMIT,
  ]
    .sort((left, right) => compareText(left.name, right.name))
    .map((builtin) => [builtin.name, builtin]),
);

export const BUILTIN_NAMES: readonly string[] = [...BUILTINS.keys()];
