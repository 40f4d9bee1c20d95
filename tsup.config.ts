import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type Options } from 'tsup';
import { KERNEL_BASE } from './kernel/memory/layout';
import { assembleBundled } from './shell/session/programs';
import { listBundled } from './shell/toolchain';
import { writePrebuilt } from './shell/toolchain/prebuilt';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

/** The libraries that are built in ask that their licences go with them. */
const collectLicences: Plugin = {
  name: 'collect-licences',
  setup(build) {
    build.onEnd(({ metafile }) => {
      const inputs = Object.keys(metafile?.inputs ?? {});
      const folders = new Set(
        inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
      );
      const notices = [...folders].sort().map((folder) => {
        const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
        const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
        return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
      });
      const { outdir = 'dist' } = build.initialOptions;
      mkdirSync(outdir, { recursive: true });
      writeFileSync(join(outdir, 'LICENSES.txt'), notices.join('\n\n'));
    });
  },
};

const prebuildPrograms: Plugin = {
  name: 'prebuild-programs',
  setup(build) {
    build.onEnd(() => {
      for (const path of ['programs/boot', 'programs/examples'].flatMap(listBundled)) {
        const base = path === 'programs/boot/trap.s' ? KERNEL_BASE : undefined;
        writePrebuilt(build.initialOptions.outdir ?? 'dist', path, assembleBundled(path, base));
      }
    });
  },
};

export default defineConfig({
  entry: { orrery: 'shell/cli/main.ts', index: 'shell/index.ts' },
  format: 'esm',
  target: 'node20',
  // Ink lands in a chunk of its own, which headless commands never load.
  splitting: true,
  // Libraries are built in: Ink alone is hundreds of small files, which take half a second to load one by one.
  noExternal: [/^(?!node:|react-devtools-core$|ws$)/],
  external: ['react-devtools-core', 'ws'],
  // React's development build is slow, and keeps the timings of every frame.
  env: { NODE_ENV: 'production' },
  // Some of those files are CommonJS.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  esbuildPlugins: [collectLicences, prebuildPrograms],
  // Type declarations are slow to build, so only `npm install` writes them; a rebuild keeps them.
  clean: ['!*.d.ts'],
});
