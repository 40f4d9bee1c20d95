/** What a section's name implies: its permissions, and the section of the program that it joins. */
import type { SectionFlags } from './section';

const READ_ONLY: SectionFlags = { loaded: true, writable: false, executable: false, zeroed: false };
const WRITABLE: SectionFlags = { ...READ_ONLY, writable: true };

const FAMILIES: readonly (readonly [output: string, members: RegExp, flags: SectionFlags])[] = [
  ['.text', /^\.text(\.|$)/, { ...READ_ONLY, executable: true }],
  ['.rodata', /^\.(s?rodata|rdata)(\.|$)/, READ_ONLY],
  ['.data', /^\.s?data(\.|$)/, WRITABLE],
  ['.bss', /^\.s?bss(\.|$)/, { ...WRITABLE, zeroed: true }],
];

/** GNU leaves a section of an unknown name out of the program. Here it is data, which is what was meant. */
export function standardFlags(name: string): SectionFlags {
  if (/^\.(debug|comment|note)/.test(name)) return { ...READ_ONLY, loaded: false };
  return FAMILIES.find(([, members]) => members.test(name))?.[2] ?? WRITABLE;
}

export function isStandardSection(name: string): boolean {
  return FAMILIES.some(([, members]) => members.test(name));
}

export function isThreadLocal(name: string): boolean {
  return /^\.t(data|bss)(\.|$)/.test(name);
}

export function outputSectionName(name: string): string {
  return FAMILIES.find(([, members]) => members.test(name))?.[0] ?? name;
}
