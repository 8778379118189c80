import { expect, test } from 'vitest';
import { describe } from '../../../../src/api/input/describe.js';

test.each([
  ['NaN', NaN],
  ['undefined', undefined],
  ['null', null],
  ['true', true],
  ['the string "3"', '3'],
  [`the string "${'x'.repeat(40)}…"`, 'x'.repeat(1000)],
  ['the bigint 3n', 3n],
  ['a symbol', Symbol()],
  ['a function', Math.sin],
  ['an array of length 4', [1, 2, 3, 4]],
  ['an Int32Array of length 2', new Int32Array(2)],
  ['a promise', Promise.resolve()],
  ['an object', Object.create(null)],
  ['a Map', new Map()],
])('describes %s', (words, value) => expect(describe(value)).toBe(words));
