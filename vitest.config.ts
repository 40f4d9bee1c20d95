import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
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
