/** The part of the form that takes the model, and the start and bounds of its parameters. */
import { element, find, listOptions } from '../page/dom.js';
import { attempt, fault, optionalNumber, requiredNumber } from '../page/fields.js';
import { READY_MODELS, readRoles } from './models.js';
import type { FitJob, Limits, Values } from './solve.js';

interface ParameterRow {
  readonly node: HTMLElement;
  readonly fields: Record<keyof Limits, HTMLInputElement>;
}

/** The start of a parameter that was just typed. 0 would hide the other factors of a product. */
const FIRST_START = 1;

export class ModelPanel {
  readonly #select = find('model', HTMLSelectElement);
  readonly #formula = find('formula', HTMLTextAreaElement);
  /** By name. A row outlives its parameter, so that a slip in the formula loses no start. */
  readonly #rows = new Map<string, ParameterRow>();

  constructor() {
    listOptions(this.#select, ['Typed formula', ...READY_MODELS.map(({ label }) => label)]);
    this.#select.addEventListener('input', () => {
      if (this.#ready >= 0) this.load(READY_MODELS[this.#ready].code);
      else this.#becomeTyped();
    });
    this.#formula.addEventListener('input', () => this.#becomeTyped());
  }

  /** Takes a formula, or the code of a ready model. */
  load(model: string, start: Values = {}): void {
    const ready = READY_MODELS.findIndex(({ code }) => code === model);
    this.#select.selectedIndex = ready + 1;
    this.#formula.value = ready >= 0 ? READY_MODELS[ready].model.formula : model;
    this.#rows.clear();
    for (const [name, value] of Object.entries(start)) this.#rowOf(name).fields.start.value = String(value);
  }

  read(): Pick<FitJob, 'model' | keyof Limits> | undefined {
    const names = attempt(find('formula-error'), () => this.#readNames(), this.#formula);
    if (!names) return undefined;
    const [body, nodes] = [find('parameters'), names.map((name) => this.#rowOf(name).node)];
    // Replacing a row with itself would take the focus from its field.
    if (nodes.length !== body.children.length || nodes.some((node, i) => node !== body.children[i]))
      body.replaceChildren(...nodes);
    const limits = attempt(find('parameters-error'), () => this.#readLimits(names));
    return limits && { model: this.#ready >= 0 ? this.#ready : this.#formula.value, ...limits };
  }

  /** The index of the ready model, or −1. */
  get #ready(): number {
    return this.#select.selectedIndex - 1;
  }

  /** An edited ready model is a typed formula, which cannot guess its start. */
  #becomeTyped(): void {
    this.#select.selectedIndex = 0;
    for (const { fields } of this.#rows.values()) {
      if (fields.start.placeholder) fields.start.value ||= fields.start.dataset.fitted ?? String(FIRST_START);
      fields.start.placeholder = '';
    }
  }

  /** Keeps a ready model's result, to start the formula that the user may make of it. */
  remember(parameters: Values): void {
    for (const [name, { fields }] of this.#rows)
      if (Object.hasOwn(parameters, name))
        fields.start.dataset.fitted = String(Number(parameters[name].toPrecision(6)));
  }

  #readNames(): readonly string[] {
    const hint = find('formula-hint');
    hint.textContent = '';
    if (this.#ready >= 0) {
      hint.textContent = 'A ready model guesses each start that you leave empty.';
      return READY_MODELS[this.#ready].model.parameters;
    }
    const { predictor, parameters, hasLoneE } = readRoles(this.#formula.value);
    hint.textContent = `${predictor} is the x column${hasLoneE ? ', e is 2.718…,' : ','} and the other names are parameters.`;
    return parameters;
  }

  #readLimits(names: readonly string[]): Limits {
    const rows = names.map((name) => {
      const { fields } = this.#rowOf(name);
      const start = this.#ready >= 0 ? optionalNumber(fields.start) : requiredNumber(fields.start);
      const [lower, upper] = [optionalNumber(fields.lower), optionalNumber(fields.upper)];
      if ((lower ?? -Infinity) > (upper ?? Infinity)) throw fault(fields.lower, `is above the upper bound, ${upper}.`);
      return { name, start, lower, upper };
    });
    const given = (key: keyof Limits): Values =>
      Object.fromEntries(rows.flatMap(({ name, [key]: value }) => (value === undefined ? [] : [[name, value]])));
    return { start: given('start'), lower: given('lower'), upper: given('upper') };
  }

  #rowOf(name: string): ParameterRow {
    const known = this.#rows.get(name);
    if (known) return known;
    const field = (label: string, attributes: Record<string, string>): HTMLInputElement =>
      element('input', { 'aria-label': `${label} of ${name}`, 'aria-describedby': 'parameters-error', ...attributes });
    const fields = {
      start: field('The start', this.#ready >= 0 ? { placeholder: 'guess' } : { value: String(FIRST_START) }),
      lower: field('The lower bound', { placeholder: '−∞' }),
      upper: field('The upper bound', { placeholder: '∞' }),
    };
    const cells = Object.values(fields).map((input) => element('td', {}, input));
    const row = { node: element('tr', {}, element('th', { scope: 'row' }, name), ...cells), fields };
    this.#rows.set(name, row);
    return row;
  }
}
