import { expect, test } from 'vitest';
import { studentQuantile } from '../../../src/fit/student.js';
import { expectClose, range } from '../../solutions.js';

const LEVELS = [0.1, 0.5, 0.6827, 0.95, 0.999999, 1 - 2 ** -53];

// From SciPy 1.17's stats.t.isf((1 - level) / 2, ν).
// prettier-ignore
test.each([
  [1, [0.15838444032453633, 1.0000000000000002, 1.8374094294905463, 12.706204736174694, 636619.7723487513, 5734161139222659]],
  [2, [0.14213381090374025, 0.8164965809277261, 1.321315462445693, 4.302652729749462, 999.9992499854659, 94906265.62425153]],
  [3, [0.1365981993536989, 0.7648923284043444, 1.1969125599716919, 3.1824463052837078, 130.1545895571102, 270823.8069996585]],
  [10, [0.1288901892932738, 0.6998120613124317, 1.0525864806188514, 2.228138851986274, 10.516489956882173, 108.24284966286608]],
  [59, [0.12620341820601924, 0.6786707778017197, 1.008568784953041, 2.000995378088267, 5.459302141882476, 11.486558782399126]],
  [60, [0.12619436439795165, 0.6786007206481355, 1.0084251467794814, 2.0002978220142604, 5.448947832278416, 11.418774547727908]],
  [1000, [0.1256932625187162, 0.6747351646070093, 1.000521985116369, 1.9623390808264083, 4.922289523423825, 8.439147261493408]],
  [1e6, [0.1256613787664875, 0.6744899955310875, 1.0000222133449632, 1.959966356814107, 4.891668960704727, 8.292505703470363]],
  [Infinity, [0.12566134685507402, 0.6744897501960818, 1.0000217133229992, 1.9599639845400538, 4.8916384756929325, 8.292361075813595]],
])('with %d degrees of freedom the quantiles are the known ones', (degrees, expected) => {
  expectClose(LEVELS.map((level) => studentQuantile(level, degrees)), expected, 1e-13);
});

test('one and two degrees of freedom give their closed forms at any level', () => {
  const levels = [1e-300, 1e-20, 1e-8, ...range(199, (i) => (i + 1) / 200)];
  const quantiles = (degrees) => levels.map((level) => studentQuantile(level, degrees));
  expectClose(
    quantiles(1),
    levels.map((level) => Math.tan((Math.PI * level) / 2)),
    1e-13,
  );
  expectClose(
    quantiles(2),
    levels.map((level) => level * Math.sqrt(2 / (1 - level * level))),
    1e-13,
  );
});

test('there is no quantile without a degree of freedom', () => {
  expect(studentQuantile(0.95, 0)).toBeNaN();
});
