/** A program that the build assembled is used only while its sources are as they were. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { assembleBundled } from '../../shell/session/programs';
import { readPrebuilt, writePrebuilt } from '../../shell/toolchain/prebuilt';

const PATH = 'programs/examples/forkwait.s';
const folder = mkdtempSync(join(tmpdir(), 'orrery-prebuilt-'));
const { elf, sources } = assembleBundled(PATH);
afterAll(() => rmSync(folder, { recursive: true }));

it('comes back as it was assembled', () => {
  expect(readPrebuilt(PATH, folder)).toBeUndefined();
  writePrebuilt(folder, PATH, { elf, sources });
  expect(readPrebuilt(PATH, folder)).toEqual({ elf, sources });
});

it.each([PATH, 'programs/lib/wait.s', 'programs/lib/gone.s'])('is refused once %s has changed', (source) => {
  writePrebuilt(folder, PATH, { elf, sources: new Map([...sources, [source, '# as it was']]) });
  expect(readPrebuilt(PATH, folder)).toBeUndefined();
});
