/** A system of any size with a known root, for the tests of the arena. */
export const cubeRoots = (target) => (x) => x.map((entry) => entry ** 3 - target);
export const largestError = (x, exact) => Math.max(...x.map((entry) => Math.abs(entry / exact - 1)));
