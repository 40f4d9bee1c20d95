/** The shell language, as the rest of Orrery sees it. */
export { BUILTIN_NAMES } from './builtins/index';
export { CONTINUATION_PROMPT, PROMPT } from './input';
export { runShell } from './main';
export type { Catalog } from './state';
