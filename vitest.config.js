import { configDefaults, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need other runtimes, and have a command of their own: npm run test:package.
    exclude: [...configDefaults.exclude, 'test/package/**'],
    testTimeout: 120_000,
  },
});
