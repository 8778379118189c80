/** Reading what was typed, and showing a fault beside it. */
import { element } from './dom.js';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A formula's error ends in two lines that point at the place, which need a font of fixed width. */
export function errorNodes(message: string): Node[] {
  const [sentence, ...pointer] = message.split('\n');
  return [element('span', {}, sentence), ...(pointer.length > 0 ? [element('pre', {}, pointer.join('\n'))] : [])];
}

/** Gives what `read` gives, or shows its error in `slot`, and marks the field if there is one. */
export function attempt<Value>(slot: HTMLElement, read: () => Value, field?: HTMLElement): Value | undefined {
  try {
    const value = read();
    slot.replaceChildren();
    field?.removeAttribute('aria-invalid');
    return value;
  } catch (error) {
    slot.replaceChildren(...errorNodes(messageOf(error)));
    field?.setAttribute('aria-invalid', 'true');
    return undefined;
  }
}

/** A number as a formula spells it. Undefined for an empty field. */
export function optionalNumber(field: HTMLInputElement): number | undefined {
  const text = field.value.trim().replaceAll('−', '-');
  field.removeAttribute('aria-invalid');
  if (text === '') return undefined;
  if (/^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  const advice = text.includes(',') ? ' Write a decimal point, and no commas.' : '';
  throw fault(field, `is “${field.value.trim()}”, which is not a finite number.${advice}`);
}

export function requiredNumber(field: HTMLInputElement): number {
  const value = optionalNumber(field);
  if (value === undefined) throw fault(field, 'is empty. Give a number.');
  return value;
}

/** Marks a field, and gives an error that begins with its label. */
export function fault(field: HTMLInputElement, predicate: string): Error {
  field.setAttribute('aria-invalid', 'true');
  return new Error(`${field.getAttribute('aria-label')} ${predicate}`);
}
