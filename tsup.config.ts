import { defineConfig } from 'tsup';

export default defineConfig({
  entry: { orrery: 'shell/cli/main.ts', index: 'shell/index.ts' },
  format: 'esm',
  target: 'node20',
  // Ink lands in a chunk of its own, which headless commands never load.
  splitting: true,
  // Type declarations are slow to build, so only `npm install` writes them; a rebuild keeps them.
  clean: ['!*.d.ts'],
});
