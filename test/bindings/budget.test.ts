import { describe, expect, test } from 'vitest';
import { Budget } from '../../bindings/budget.js';
import { withWorkspace } from '../../bindings/workspace.js';
import { uniform } from '../seeded.js';
import { longKernels } from './long-kernels.js';

const SIZES = [1, 2, 5, 12, 23];

function runWith(kernel, n, slice, checkpoint?) {
  return withWorkspace((workspace) => {
    workspace.budget.setSlice(slice);
    workspace.budget.checkpoint = checkpoint;
    return kernel(n, uniform(n), workspace);
  });
}

describe.each(Object.entries(longKernels))('%s', (_, kernel) => {
  test('gives the same bits whatever the budget', () => {
    for (const n of SIZES) {
      const whole = runWith(kernel, n, Infinity);
      for (const slice of [1, 50, 3000]) expect(runWith(kernel, n, slice)).toEqual(whole);
    }
  });

  test('pauses often, and another solve may use the kernel in each pause', () => {
    let pauses = 0;
    const interleaved = runWith(kernel, 12, 1, () => runWith(kernel, 2 + (pauses++ % 3), Infinity));
    expect(interleaved).toEqual(runWith(kernel, 12, Infinity));
    expect(pauses).toBeGreaterThan(3);
  });

  test('ends where the checkpoint throws', () => {
    let calls = 0;
    const checkpoint = () => {
      if (++calls === 3) throw new RangeError('out of time');
    };
    expect(() => runWith(kernel, 12, 1, checkpoint)).toThrow('out of time');
    expect(calls).toBe(3);
  });
});

test('work carries over from call to call, and a charge never reaches the checkpoint itself', () => {
  const budget = new Budget();
  let checks = 0;
  budget.checkpoint = () => checks++;
  budget.setSlice(100);
  for (let call = 0; call < 25; call++) budget.spend(10);
  expect(checks).toBe(2);
  budget.charge(1000);
  expect(checks).toBe(2);
  budget.spend(0);
  expect(checks).toBe(3);
});
