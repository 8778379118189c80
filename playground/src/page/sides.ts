import { formula } from 'dogleg';

export interface Sides {
  /** The names in the parentheses of a leading `f(t) =`. */
  readonly declared: readonly string[];
  /** What follows the `=`, or all of a formula that has none. */
  readonly expression: string;
  readonly variables: readonly string[];
}

/** Checks a formula, and parts it from its head. `formula` itself lists the names of both sides together. */
export function readSides(text: string): Sides {
  if (text.trim() === '') throw new Error('The formula is empty.');
  formula(text);
  const cut = text.lastIndexOf('=') + 1;
  const [head, expression] = [text.slice(0, cut), text.slice(cut)];
  const declared = /\((.*)\)/.exec(head)?.[1].split(',') ?? [];
  return { declared: declared.map((name) => name.trim()), expression, variables: formula(expression).variables };
}
