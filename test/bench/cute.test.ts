import { describe, expect, it } from 'vitest';
import { expand } from '../../bench/cute/derivatives.js';
import { judge } from '../../bench/cute/judge.js';
import { readProblem } from '../../bench/cute/problem.js';
import { isSolved, solve } from '../../bench/cute/solve.js';

const read = (n, m, body) =>
  readProblem(Buffer.from(`g3 1 1 0\n ${n} ${m} 1 0 0\n${' 0\n'.repeat(8)}${body.replaceAll(';', '\n')}`));

// Maximize x·y − exp(x) + 3y, with x² + y/x ≤ 9, 2x − y + 1 = 0, 0.5 ≤ x ≤ 4 and y ≥ 0, from (2, 3).
const general = read(
  2,
  2,
  `V2 0 0; o5 # a defined variable; v0; n2;
   C0; o0; v2; o3; v1; v0; C1; n1;
   O0 1; o1; o2; v0; v1; o44; v0;
   x2; 0 2; 1 3; r; 1 9; 4 0; b; 0 0.5 4; 2 0; k1; 2;
   J0 2; 0 0; 1 0; J1 2; 0 2; 1 -1; G0 2; 0 0; 1 3`,
);
const { start } = general;

describe('the reader of .nl files', () => {
  it('reads the start and the limits', () => {
    const { lower, upper, nonlinear, linear } = general;
    expect([...start, ...lower, ...upper]).toEqual([2, 3, 0.5, 0, 4, Infinity]);
    expect([...nonlinear.lower, ...nonlinear.upper, ...linear.lower, ...linear.upper]).toEqual([-Infinity, 9, 0, 0]);
  });

  it('negates an objective that is to be maximized', () => {
    expect(general.objective(start)).toBeCloseTo(Math.exp(2) - 15, 13);
    expect([...general.gradient(start)]).toEqual([Math.exp(2) - 3, -5]);
  });

  it('gives the rows and their derivatives', () => {
    const { nonlinear, linear } = general;
    expect([...nonlinear.values(start), ...linear.values(start)]).toEqual([5.5, 2]);
    expect([...expand(nonlinear.jacobian(start)), ...expand(linear.jacobian(start))]).toEqual([3.25, 0.5, 2, -1]);
    expect([...expand(general.hessian(start, [4]))]).toEqual([expect.closeTo(Math.exp(2) - 11, 13), 0, 0, 0]);
  });

  it('says what it cannot read', () => {
    expect(() => readProblem(Buffer.from('minimize x'))).toThrow('not an .nl file');
    expect(() => read(1, 0, 'O0 0; o13; v0')).toThrow('Operator 13');
  });
});

describe('the judge', () => {
  // (x² − 1)² + y²
  const wells = read(2, 0, 'O0 0; o0; o5; o1; o5; v0; n2; n1; n2; o5; v1; n2');

  it('tells a minimum, a saddle and a slope apart', () => {
    expect(judge(wells, null, Float64Array.of(1, 0))).toMatchObject({ isSolution: true, isSaddle: false });
    expect(judge(wells, 0, Float64Array.of(0, 0))).toMatchObject({ isSolution: true, isSaddle: true });
    expect(judge(wells, 0, Float64Array.of(1, 0.1)).isSolution).toBe(false);
  });

  it('refuses an infeasible point that has the best value', () => {
    expect(judge(general, general.objective(start), start).isSolution).toBe(false);
  });

  it.each(['none', 'gradient'])('accepts the solution that is found with the derivatives "%s"', (derivatives) => {
    expect(isSolved(solve(general, null, derivatives, 60_000))).toBe(true);
  });
});
