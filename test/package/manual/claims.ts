/**
 * In a code block, a comment at the end of an expression statement claims its value, or that of what it logs:
 * `fit.parameters; // { a: 4.06, k: 0.311 }`. It must be a literal. A number with decimals stands for whatever rounds to
 * it, and an array for a typed one too.
 */
import ts from 'typescript';
import { expect } from 'vitest';

/** A whole number stands for an exact solution, which the solvers reach to this many decimals. */
const WHOLE_DECIMALS = 6;

/** JSON has no typed arrays, and no numbers that are not finite. */
const REPORTER = `function reportClaimed(value) {
  const plain = (_, part) =>
    ArrayBuffer.isView(part) ? [...part] : typeof part === 'number' && !Number.isFinite(part) ? String(part) : part;
  console.error(JSON.stringify([value], plain));
  return value;
}`;

/** JavaScript that runs the block and writes each claimed value to stderr, and what those values must equal. */
export function instrument(code) {
  const source = parse(code);
  const expected = [];
  let script = '';
  let copied = 0;
  const visit = (node) => {
    const [comment] = (ts.isExpressionStatement(node) && ts.getTrailingCommentRanges(code, node.end)) || [];
    if (!comment) return ts.forEachChild(node, visit);
    const { expression } = node;
    const isLog = ts.isCallExpression(expression) && expression.expression.getText() === 'console.log';
    const value = isLog ? expression.arguments[0] : expression;
    script += `${code.slice(copied, value.getStart())}reportClaimed(${value.getText()})`;
    copied = value.end;
    expected.push(matcherOf(parse(`(${code.slice(comment.pos + 2, comment.end)})`).statements[0].expression));
  };
  visit(source);
  const compilerOptions = { target: 'es2022', module: 'es2022' };
  const { outputText } = ts.transpileModule(`${script}${code.slice(copied)}\n${REPORTER}`, { compilerOptions });
  return { script: outputText, expected };
}

/** The values in what such a script wrote to stderr. */
export function reported(stderr) {
  return stderr
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line)[0]);
}

function parse(code) {
  const source = ts.createSourceFile('block.ts', code, ts.ScriptTarget.ES2022, true);
  if (source.parseDiagnostics.length > 0) throw new SyntaxError(`This is no code or literal: ${code}`);
  return source;
}

function matcherOf(node) {
  const text = node.getText();
  if (ts.isParenthesizedExpression(node)) return matcherOf(node.expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(matcherOf);
  if (ts.isObjectLiteralExpression(node)) {
    return Object.fromEntries(node.properties.map(({ name, initializer }) => [name.text, matcherOf(initializer)]));
  }
  if (ts.isStringLiteral(node)) return node.text;
  if (/^(true|false)$/.test(text)) return text === 'true';
  if (/^(NaN|-?Infinity)$/.test(text)) return text;
  if (/^-?\d+(\.\d+)?$/.test(text)) return expect.closeTo(Number(text), text.split('.')[1]?.length ?? WHOLE_DECIMALS);
  throw new SyntaxError(`A comment after a statement states its value, but "${text}" is no literal`);
}
