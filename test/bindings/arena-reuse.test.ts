import { expect, test, vi } from 'vitest';
import { withWorkspace } from '../../bindings/workspace.js';

test('a solve that outgrows its block needs no new memory once it has run a few times', () => {
  const solve = () =>
    withWorkspace((workspace) => {
      workspace.vector(500_000).fill(1);
      workspace.vector(300_000).fill(1);
    });
  for (let run = 0; run < 3; run++) solve();
  const memories = vi.spyOn(WebAssembly, 'Memory');
  solve();
  expect(memories).not.toHaveBeenCalled();
  memories.mockRestore();
});
