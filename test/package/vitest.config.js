import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { globalSetup: 'setup.ts', testTimeout: 300_000, reporters: 'verbose' } });
