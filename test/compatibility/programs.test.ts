import { expect, test } from 'vitest';

// Each program exports `run`, which reports its answers through `check`. Add programs, but never edit a released one.
const programs = Object.entries(import.meta.glob(['./programs/*.ts', '!./programs/check.ts']));

test.each(programs)('%s gives its answers', async (file, load) => {
  expect.hasAssertions();
  const { run } = await load();
  await run({
    equal: (label, actual, expected) => expect(actual, label).toEqual(expected),
    near(label, actual, expected, tolerance = 1e-6) {
      const [found, wanted] = [actual, expected].map((value) =>
        typeof value === 'number' ? [value] : Array.from(value),
      );
      expect(found, label).toHaveLength(wanted.length);
      wanted.forEach((value, i) =>
        expect(Math.abs(found[i] - value), `${label}: ${found}`).toBeLessThanOrEqual(
          tolerance * Math.max(1, Math.abs(value)),
        ),
      );
    },
  });
});
