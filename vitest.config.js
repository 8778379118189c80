import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

export default defineConfig({
  resolve: {
    // The compatibility tests import the package by its name, as users do.
    alias: [
      { find: /^dogleg$/, replacement: `${source}/index.ts` },
      { find: /^dogleg\/(\w+)$/, replacement: `${source}/$1.ts` },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    // These need other runtimes, and have a command of their own: npm run test:package.
    exclude: [...configDefaults.exclude, 'test/package/**'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
