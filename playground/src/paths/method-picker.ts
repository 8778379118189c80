/** The list of methods. A method keeps its colour and symbol for as long as it is ticked. */
import { element, find } from '../page/dom.js';
import { type MethodName, METHODS } from './methods.js';
import type { ChosenMethod } from './solve.js';

/** Each slot has a symbol besides its colour, so that colour is never the only difference. */
export const SLOTS = [
  { symbol: 'circle', glyph: '●' },
  { symbol: 'square', glyph: '■' },
  { symbol: 'triangle', glyph: '▲' },
  { symbol: 'diamond', glyph: '◆' },
  { symbol: 'cross', glyph: '✚' },
  { symbol: 'star', glyph: '★' },
] as const;

export function methodLabel({ name, slot }: ChosenMethod): HTMLElement {
  const glyph = element('span', { class: `slot-${slot}`, 'aria-hidden': 'true' }, SLOTS[slot].glyph);
  return element('span', { class: 'entry' }, glyph, name);
}

/** Fills the list, and gives the function that reads it. */
export function createMethodPicker(first: readonly MethodName[]): () => ChosenMethod[] {
  const boxes = (Object.keys(METHODS) as MethodName[]).map((name) => {
    const box = element('input', { type: 'checkbox' });
    box.checked = first.includes(name);
    find('methods').append(element('label', { class: 'check' }, box, name));
    return { name, box };
  });
  const slots = new Map<MethodName, number>();

  return () => {
    const ticked = boxes.filter(({ box }) => box.checked).map(({ name }) => name);
    if (ticked.length === 0) throw new Error('Tick at least one method.');
    if (ticked.length > SLOTS.length)
      throw new Error(`Tick at most ${SLOTS.length} methods, to tell their paths apart.`);
    for (const name of slots.keys()) if (!ticked.includes(name)) slots.delete(name);
    return ticked.map((name) => {
      const slot = slots.get(name) ?? SLOTS.findIndex((_, free) => ![...slots.values()].includes(free));
      slots.set(name, slot);
      return { name, slot };
    });
  };
}
