/**
 * The files of the fast tier share a process, which saves starting one for each. Every file still gets modules of its
 * own, and so an empty arena and no compiled kernels, and leaves the globals as it found them.
 */
import { afterAll, vi } from 'vitest';

vi.resetModules();

afterAll(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});
