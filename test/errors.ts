import { expect } from 'vitest';

/** Expects `action` to throw an error of exactly this type, whose message has the given text. */
export function expectRefusal(action, Type, text) {
  expect(action).toThrow(expect.objectContaining({ constructor: Type, message: expect.stringContaining(text) }));
}
