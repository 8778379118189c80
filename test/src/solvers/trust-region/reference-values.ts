import { expect } from 'vitest';

/** The values that a reference part gives along a sequence of f. A second pass checks that `reset` forgets the first. */
export function referenceValues(part, [first, ...rest]) {
  const reference = part();
  const pass = () => {
    reference.reset(first);
    return [reference.value, ...rest.map((value) => (reference.advance(value), reference.value))];
  };
  const values = pass();
  expect(pass()).toEqual(values);
  return values;
}

export const FALLING = [10, 6, 7, 3, 5, 1];
