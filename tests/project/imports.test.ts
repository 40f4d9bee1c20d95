/** The layers may import only what docs/architecture.md allows, and the lower ones know nothing of the host. */
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';

const ROOT = new URL('../../', import.meta.url);

const MAY_IMPORT = {
  cpu: ['cpu/', 'js-sdsl'],
  asm: ['asm/', 'cpu/isa/', 'moo', 'nearley', 'fastest-levenshtein', 'get-east-asian-width'],
  kernel: ['kernel/', 'cpu/'],
};

function filesIn(folder: string): string[] {
  const names = readdirSync(new URL(folder, ROOT), { recursive: true, encoding: 'utf8' });
  return names.map((name) => `${folder}/${name.replaceAll('\\', '/')}`).filter((path) => /\.\w+$/.test(path));
}

const sourcesIn = (folder: string) => filesIn(folder).filter((path) => /\.tsx?$/.test(path));
const read = (path: string) => readFileSync(new URL(path, ROOT), 'utf8');

function importsOf(path: string): string[] {
  return ts
    .preProcessFile(read(path))
    .importedFiles.map(({ fileName }) =>
      fileName.startsWith('.') ? posix.join(posix.dirname(path), fileName) : fileName,
    );
}

/** Uses of the wall clock, of unseeded chance and of Node's globals. */
function hostUses(path: string): string[] {
  const found: string[] = [];
  const visit = (node: ts.Node) => {
    const text = ts.isPropertyAccessExpression(node) || ts.isIdentifier(node) ? node.getText() : '';
    if (
      /^(Date|Buffer|performance|crypto|globalThis|require|set(Timeout|Interval|Immediate)|Math\.random|console\.log|process\.(env|argv|exit|cwd|std\w+|hrtime))$/.test(
        text,
      )
    ) {
      found.push(`${path}: ${text}`);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest, true));
  return found;
}

describe.each(Object.entries(MAY_IMPORT))('%s/', (layer, allowed) => {
  const sources = sourcesIn(layer);

  it(`imports only ${allowed.join(', ')}`, () => {
    const strays = sources.flatMap((path) =>
      importsOf(path)
        .filter((target) => !allowed.some((prefix) => `${target}/`.startsWith(prefix)))
        .map((target) => `${path} imports ${target}`),
    );
    expect(sources.length).toBeGreaterThan(10);
    expect(strays).toEqual([]);
  });

  it('uses no Node API, wall clock or unseeded chance', () => {
    expect(sources.flatMap(hostUses)).toEqual([]);
  });
});

it('the shell language and its commands reach the host only through system calls', () => {
  const sources = ['shell/libc', 'shell/language', 'shell/commands'].flatMap(sourcesIn);
  // The one exception is libc/patience.ts, which puts a time limit on matching a pattern.
  expect(sources.flatMap(importsOf).filter((target) => target.startsWith('node:'))).toEqual(['node:vm']);
});

// One dynamic import makes esbuild wrap every module that it reaches, and their constants become slow variables.
it('only Ink is imported on demand', () => {
  const onDemand = ['shell', ...Object.keys(MAY_IMPORT)]
    .flatMap(sourcesIn)
    .flatMap((path) => read(path).match(/\bimport\('\.[^']*'\)/g) ?? []);
  expect(onDemand).toEqual(["import('./app')"]);
});

it('programs/ is assembly only', () => {
  expect(filesIn('programs').filter((path) => !/\.(s|inc)$/.test(path))).toEqual([]);
});
