import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, defineConfig, type Options } from 'tsup';
import { assembleBundled, BrokenProgramError } from './shell/session/programs';
import { listBundled } from './shell/toolchain';
import { writePrebuilt } from './shell/toolchain/prebuilt';

type Plugin = NonNullable<Options['esbuildPlugins']>[number];

const libraries = new Set<string>();

const noteLibraries: Plugin = {
  name: 'note-libraries',
  setup({ onEnd }) {
    onEnd(({ metafile }) => {
      for (const path of Object.keys(metafile?.inputs ?? {})) {
        const folder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0];
        if (folder) libraries.add(folder);
      }
    });
  },
};

/** The libraries that are built in ask that their licences go with them. */
function writeLicences(): void {
  const notices = [...libraries].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  writeFileSync('dist/LICENSES.txt', notices.join('\n\n'));
}

function prebuildPrograms(): void {
  for (const path of ['programs/boot', 'programs/examples'].flatMap(listBundled)) {
    try {
      writePrebuilt('dist', path, assembleBundled(path));
    } catch (error) {
      // Somebody is editing it, and will be shown the errors on running it.
      if (!(error instanceof BrokenProgramError)) throw error;
    }
  }
}

const SHARED: Options = {
  target: 'node20',
  // Libraries are built in: Ink alone is hundreds of small files, which take half a second to load one by one.
  noExternal: [/^(?!node:|react-devtools-core$|ws$)/],
  external: ['react-devtools-core', 'ws'],
  // React's development build is slow, and keeps the timings of every frame.
  env: { NODE_ENV: 'production' },
};

/** Ink can only be an ES module, so it stays out of the command's script. Headless commands never load it. */
const leaveOutInk: Plugin = {
  name: 'leave-out-ink',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/app$/ }, () => ({ path: './app.js', external: true }));
  },
};

/** Loading string-width takes 15 ms, and only text beyond the Latin letters needs it. */
const putOffStringWidth: Plugin = {
  name: 'put-off-string-width',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^string-width$/ }, ({ kind, path }) =>
      kind === 'import-statement' ? { path, namespace: 'put-off' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'put-off' }, () => ({
      contents: "export default (text) => require('string-width').default(text);",
      resolveDir: '.',
    }));
  },
};

async function buildLauncher(): Promise<void> {
  const entry = { orrery: 'shell/cli/launch.ts', 'code-cache': 'shell/cli/code-cache.ts' };
  await build({ ...SHARED, config: false, silent: true, entry, format: 'cjs' });
  // Users' links and scripts may name this file.
  writeFileSync('dist/orrery.js', "#!/usr/bin/env node\nimport './orrery.cjs';\n", { mode: 0o755 });
}

/** Makes the script that shell/cli/code-cache.ts runs, and its cache from one typical run. */
async function buildCommand(): Promise<void> {
  await build({
    ...SHARED,
    config: false,
    silent: true,
    entry: { command: 'shell/cli/main.ts' },
    format: 'cjs',
    // Less to read at every start. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    define: { 'import.meta.url': 'scriptUrl' },
    esbuildPlugins: [noteLibraries, leaveOutInk, putOffStringWidth],
  });
  const code = readFileSync('dist/command.cjs', 'utf8')
    .replaceAll(/\bimport\(/g, 'importModule(')
    // A few regular expressions hold other characters, and decoding the file as UTF-8 takes 30 ms.
    .replaceAll(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  writeFileSync('dist/command.cjs', `(function (require, importModule, scriptUrl) {${code}\n})`);
  const warmUp = "process.on('exit', require('./dist/code-cache.cjs').runCommand())";
  // However it ends, the command works.
  const typical = ['run', '--max-cycles', '100000', 'programs/examples/forkwait.s'];
  spawnSync(process.execPath, ['-e', warmUp, ...typical], { stdio: 'ignore' });
}

export default defineConfig({
  ...SHARED,
  entry: {
    app: 'shell/ui/host/app.tsx',
    index: 'shell/index.ts',
  },
  format: 'esm',
  // Ink imports its developer tools only on request, and they are not installed.
  splitting: true,
  // Some of the libraries are CommonJS.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  esbuildPlugins: [noteLibraries],
  // Type declarations are slow to build, so only `npm install` writes them; a rebuild keeps them.
  clean: ['!*.d.ts'],
  async onSuccess() {
    prebuildPrograms();
    await buildLauncher();
    await buildCommand();
    writeLicences();
  },
});
