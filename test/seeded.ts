import fc from 'fast-check';

/** Checks a property on a fixed sequence of inputs, so that a failure repeats. */
export function check<Inputs>(property: fc.IRawProperty<Inputs>, numRuns = 100) {
  return fc.assert(property, { seed: 1970, numRuns });
}

/** A generator of numbers uniform in [0, 1), by the linear congruence of Park and Miller. */
export function uniform(seed: number) {
  const modulus = 2 ** 31 - 1;
  let state = (Math.abs(seed) % (modulus - 1)) + 1;
  const next = () => (state = (state * 48271) % modulus) / modulus;
  // Neighbouring seeds give neighbouring first values.
  for (let i = 0; i < 3; i++) next();
  return next;
}
