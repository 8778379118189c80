/** Poses a problem to a row's solver in given units, and records every call. */
import * as dogleg from '../../src/index.js';
import { dot, list, multiply, times, transpose, zeros } from './algebra.js';

const fullPattern = (rows, columns) => ({
  rows,
  columns,
  rowPointers: list(rows + 1, (i) => columns * i),
  columnIndices: list(rows * columns, (k) => k % columns),
});

/** A point as a plain array. That of a scalar solver is a number. */
function copyOf(point) {
  if (typeof point === 'number') return [point];
  const x = zeros(point.length);
  for (let k = 0; k < x.length; k++) x[k] = point[k];
  return x;
}

/** Keeps the last result, since many products are taken at one point. */
function remembered(compute) {
  let [point, result] = [];
  return (x) => {
    if (!point?.every((entry, k) => entry === x[k])) [point, result] = [x, compute(x)];
    return result;
  };
}

/** The problem as the solver sees it, in the solver's variables x. */
export function inUnits(problem, { order, variables, outputs: factor, rows }) {
  const toSolver = (z) => order.map((j) => z[j] * variables[j]);
  const places = order.map((_, j) => order.indexOf(j));
  const { n } = problem;
  function toNatural(x, z = zeros(n)) {
    for (let j = 0; j < n; j++) z[j] = x[places[j]] / variables[j];
    return z;
  }
  function slopes(gradient, scale) {
    const result = zeros(n);
    for (let k = 0; k < n; k++) result[k] = (scale * gradient[order[k]]) / variables[order[k]];
    return result;
  }
  // No expression keeps its argument, so one array serves all calls.
  const scratch = zeros(n);
  const scaled = (expression, scale) => ({
    value: (x) => scale * expression.value(toNatural(x, scratch)),
    gradient(x) {
      const total = zeros(n);
      expression.addGradient(toNatural(x, scratch), 1, total);
      return slopes(total, scale);
    },
    hessian(x) {
      const { hessian } = expression.expand(toNatural(x), true);
      return order.map((i) => order.map((j) => (scale * hessian[i][j]) / (variables[i] * variables[j])));
    },
  });
  // F_i of a complementarity problem belongs to variable i.
  const outputs = problem.kind === 'complementarity' ? order.map((j) => problem.outputs[j]) : problem.outputs;
  const data = times(factor, problem.data);
  const origin = Array(problem.n).fill(0);
  return {
    toNatural,
    start: toSolver(problem.start),
    lower: toSolver(problem.lower),
    upper: toSolver(problem.upper),
    outputs: outputs.map((output) => scaled(output, factor)),
    data,
    residuals(x) {
      const z = toNatural(x, scratch);
      const result = zeros(outputs.length);
      for (let i = 0; i < outputs.length; i++) result[i] = factor * outputs[i].value(z) - data[i];
      return result;
    },
    constraints: problem.constraints.map(({ row, lower, upper }, i) => {
      const offset = row.slopes ? row.value(origin) : 0;
      const limits = { lower: rows[i] * (lower - offset), upper: rows[i] * (upper - offset) };
      if (!row.slopes) return { ...scaled(row, rows[i]), ...limits };
      const matrix = [slopes(row.slopes, rows[i])];
      return { value: (x) => dot(matrix[0], x), gradient: () => matrix[0], matrix, ...limits };
    }),
    basis: problem.basis && order.map((j) => problem.basis[j].map((entries) => times(factor / variables[j], entries))),
    targets: problem.targets && times(factor, problem.targets),
  };
}

/** Gives `solve(options)` and the `calls` that it fills. `onCall` runs within each call, after it was recorded. */
export function pose(row, posed, onCall = () => {}) {
  const { solver, supplied, method } = row;
  const { start, lower, upper, outputs, data, residuals } = posed;
  const [f] = outputs;
  const calls = [];
  const recorded = (name, answer) => (point, second) => {
    const x = copyOf(point);
    calls.push({ name, x });
    onCall();
    return answer(x, second);
  };
  const jacobian = remembered((x) => outputs.map((output) => output.gradient(x)));
  const transposed = remembered((x) => transpose(jacobian(x)));
  const hessian = remembered((x) => f.hessian(x));
  const derivatives = {
    gradient: recorded('gradient', f?.gradient),
    hessian: recorded('hessian', hessian),
    hessianProduct: recorded('hessian', (x, v) => multiply(hessian(x), v)),
    hessianPattern: supplied.includes('hessianPattern') && fullPattern(start.length, start.length),
    jacobian: recorded('gradient', jacobian),
    jacobianProduct: recorded('gradient', (x, v) => multiply(jacobian(x), v)),
    jacobianTransposeProduct: recorded('gradient', (x, v) => multiply(transposed(x), v)),
    jacobianPattern: supplied.includes('jacobianPattern') && fullPattern(outputs.length, start.length),
  };
  const own = Object.fromEntries(Object.entries(derivatives).filter(([name]) => supplied.includes(name)));
  if (row.takesBounds && (solver === 'solveComplementarity' || [...lower, ...upper].some(Number.isFinite))) {
    Object.assign(own, { lower, upper });
  }
  if (supplied.includes('combined')) own.gradient = true;
  if (row.isConstrained) {
    own.constraints = posed.constraints.map(({ value, gradient, matrix, lower, upper }) => {
      const limits = lower === upper ? { equals: lower } : { lower, upper };
      if (matrix) return { matrix, ...limits };
      const jacobian = supplied.includes('constraintJacobian') ? recorded('constraintJacobian', gradient) : undefined;
      return { value: recorded('constraint', value), jacobian, ...limits };
    });
  }

  const objective = recorded('function', (x, out) => {
    if (own.gradient === true) out.set(f.gradient(x));
    return f.value(x);
  });
  const startPass = recorded('function', () => {});
  function model(i, parameters) {
    if (i === 0) startPass(parameters);
    return outputs[i].value(parameters);
  }
  function coefficients() {
    const A = jacobian(start);
    return supplied.includes('sparse') ? { ...fullPattern(A.length, start.length), values: A.flat() } : A;
  }
  const leading = {
    minimize: () => [objective, start],
    curveFit: () => [model, { x: data.map((_, i) => i), y: data }, start],
    nnls: () => [coefficients(), data],
    inverseSingularValues: () => [posed.basis, posed.targets, start],
    minimizeScalar: () => [objective, [lower[0], upper[0]]],
    findScalarRoot: () => [objective, [lower[0], upper[0]]],
  }[solver]?.() ?? [recorded('function', residuals), start];
  return { calls, solve: (options) => dogleg[solver](...leading, { method, ...own, ...options }) };
}

export const pointOf = ({ x, parameters }) => copyOf(x ?? parameters);
