/** The reference tables in docs/ are the source's own tables. `npm test -- reference -u` rewrites them. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { FORMATS } from '../../cpu/isa/formats';
import { INSTRUCTIONS } from '../../cpu/isa/instructions';
import { CLASSROOM_SYSCALLS, SYSCALLS, type SyscallSpec } from '../../kernel/abi/syscalls';

const table = (heading: string[], rows: unknown[][]) =>
  [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const calls = (specs: readonly SyscallSpec[]) =>
  table(
    ['a7', 'Call', 'Arguments, from a0', 'Does'],
    specs.map(({ number, name, parameters, summary }) => [
      number,
      `\`${name}\``,
      parameters.map((each) => each.name).join(', '),
      summary,
    ]),
  );

const TABLES: Record<string, string> = {
  instructions: table(
    ['Instruction', 'Set', 'Does'],
    INSTRUCTIONS.map(({ mnemonic, format, extension, summary }) => [
      `\`${`${mnemonic} ${FORMATS[format].operands.join(', ')}`.trim()}\``,
      extension,
      summary,
    ]),
  ),
  'linux calls': calls(SYSCALLS),
  'classroom calls': calls(CLASSROOM_SYSCALLS),
};

it.each(['machine.md', 'syscalls.md'])('%s is up to date', async (name) => {
  const path = fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));
  const regions = /<!-- table: (.*) -->\n[\s\S]*?<!-- end -->/g;
  const page = readFileSync(path, 'utf8');
  expect(page).toMatch(regions);
  await expect(
    page.replace(regions, (_, key) => `<!-- table: ${key} -->\n${TABLES[key]}\n<!-- end -->`),
  ).toMatchFileSnapshot(path);
});
