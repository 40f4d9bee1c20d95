import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // The default leaves a core unused, which on a small machine is half of them.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['tests/**/*.test.{ts,tsx}'], exclude: ['tests/oracle/**'] },
      },
      { extends: true, test: { name: 'oracle', include: ['tests/oracle/**/*.test.ts'] } },
    ],
  },
});
