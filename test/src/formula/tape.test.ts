import { expect, test } from 'vitest';
import { Interpreter } from '../../../bindings/formula/tape.js';
import { withWorkspace } from '../../../bindings/workspace.js';
import { Graph } from '../../../src/formula/graph.js';
import { applyScalar } from '../../../src/formula/scalar.js';
import { compileSequence, compileTape } from '../../../src/formula/tape.js';
import { uniform } from '../../seeded.js';

const PARAMETERS = ['p', 'q'];
const COLUMNS = ['s', 't'];
/** Those that WebAssembly and JavaScript round alike. */
const EXACT = ['add', 'subtract', 'multiply', 'divide', 'min', 'max', 'negate', 'abs'];

/** Also checks that the entry after the results is left alone. */
function run(tapes, resultCount, parameters, columns, finishIn = () => ({ sign: 1 })) {
  return withWorkspace((workspace) => {
    const interpreter = new Interpreter(workspace, [tapes].flat(), columns);
    const vectorOf = (values) => {
      const vector = workspace.vector(values.length);
      vector.values.set(values);
      return vector;
    };
    const out = vectorOf(new Float64Array(resultCount * columns[0].length + 1).fill(7));
    const isFinite = [tapes]
      .flat()
      .map((tape) => interpreter.run(tape, vectorOf(parameters), finishIn(vectorOf), out))
      .at(-1);
    const values = [...out.values];
    expect(values.pop()).toBe(7);
    return { values, isFinite };
  });
}

function plainValues({ nodes }, variables) {
  const values = [];
  for (const { op, a, b, value, name } of nodes) {
    values.push(
      op === 'constant' ? value : op === 'variable' ? variables[name] : applyScalar(op, values[a], values[b]),
    );
  }
  return values;
}

test.each([0, 1, 2, 127, 128, 129, 301])('random graphs on %i rows agree with a plain evaluation', (m) => {
  const random = uniform(m + 1);
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (let trial = 0; trial < 20; trial++) {
    const graph = new Graph();
    const made = [...[...PARAMETERS, ...COLUMNS].map((name) => graph.variable(name)), graph.constant(0.3)];
    for (let k = 0; k < 30; k++) {
      const op = pick(EXACT);
      made.push(graph.apply(op, pick(made), op === 'negate' || op === 'abs' ? -1 : pick(made)));
    }
    // A result may be a leaf, an operand of another result, or the same as another.
    const results = [made.at(-1), pick(made), pick(made), pick(made.slice(0, 5)), made.at(-1)];
    const [p, q] = [random(), -random()];
    const [s, t] = COLUMNS.map(() => Float64Array.from({ length: m }, () => 4 * random() - 2));

    const rows = Array.from(s, (_, i) => plainValues(graph, { p, q, s: s[i], t: t[i] }));
    const expected = results.flatMap((node) => rows.map((row) => row[node]));
    const { values, isFinite } = run(
      compileTape(graph, results, { parameters: PARAMETERS, columns: COLUMNS }),
      results.length,
      [p, q],
      [s, t],
    );
    expect(values).toEqual(expected);
    expect(isFinite).toBe(expected.every(Number.isFinite));
  }
});

test('offsets and weights follow the rows, and only a real row can be reported as not finite', () => {
  const graph = new Graph();
  const tape = compileTape(graph, [graph.apply('divide', graph.variable('p'), graph.variable('s'))], {
    parameters: ['p'],
    columns: ['s'],
  });
  const s = Float64Array.from({ length: 131 }, (_, i) => i + 1);
  const finish = (vectorOf) => ({ sign: -1, offsets: vectorOf(s.map((v) => 2 * v)), weights: vectorOf(s) });
  expect(run(tape, 1, [3], [s], finish)).toEqual({ values: Array.from(s, (v) => (2 * v - 3 / v) * v), isFinite: true });
  for (const row of [0, 127, 129, 130]) expect(run(tape, 1, [3], [s.with(row, 0)]).isFinite).toBe(false);
});

test('what the rows share runs once, and a long chain reuses its registers', () => {
  const graph = new Graph();
  const shared = graph.apply('exp', graph.apply('sin', graph.variable('p')));
  let node = graph.variable('s');
  for (let k = 0; k < 100; k++) node = graph.apply('multiply', node, shared);
  const { body, registerCount } = compileTape(graph, [node], { parameters: ['p'], columns: ['s'] });
  expect(body.length / 4).toBe(101);
  expect(registerCount).toBe(4);
});

test('a second tape takes over the costly functions of the first, up to as many as it has results', () => {
  const graph = new Graph();
  const inputs = { parameters: ['p'], columns: ['s'] };
  const product = graph.apply('multiply', graph.variable('p'), graph.variable('s'));
  const [sine, cosine, power] = ['sin', 'cos', 'exp'].map((op) => graph.apply(op, product));
  const first = [graph.apply('add', graph.apply('add', sine, cosine), power)];
  const second = [graph.apply('negate', power), graph.apply('multiply', sine, cosine)];
  const sequence = compileSequence(graph, first, second, inputs);
  const alone = compileTape(graph, second, inputs);
  expect([sequence[1].columnCount, (alone.body.length - sequence[1].body.length) / 4]).toEqual([3, 2]);
  const s = Float64Array.from({ length: 259 }, (_, i) => i / 100);
  expect(run(sequence, 2, [0.7], [s])).toEqual(run(alone, 2, [0.7], [s]));
});
