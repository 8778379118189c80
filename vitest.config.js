import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));
const SLOW = 'test/**/*.slow.test.ts';

export default defineConfig({
  resolve: {
    // The compatibility tests import the package by its name, as users do.
    alias: [
      { find: /^dogleg$/, replacement: `${source}/index.ts` },
      { find: /^dogleg\/(\w+)$/, replacement: `${source}/$1.ts` },
    ],
  },
  test: {
    // These need other runtimes, and have a command of their own: npm run test:package.
    exclude: [...configDefaults.exclude, 'test/package/**'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Keeps transformed modules between runs.
    experimental: { fsModuleCache: true },
    projects: [
      {
        extends: true,
        test: {
          name: 'fast',
          include: ['test/**/*.test.ts'],
          exclude: [SLOW],
          isolate: false,
          setupFiles: ['test/setup.ts'],
        },
      },
      // Each of these files has a process of its own, which `vi.mock` needs too.
      { extends: true, test: { name: 'slow', include: [SLOW] } },
    ],
  },
});
