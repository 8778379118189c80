/** The part of the form that takes the data and says how they were read. */
import { decode } from '../data/decode.js';
import type { DecimalMark } from '../data/numbers.js';
import { type Choice, defaultChoice, type Points, readPoints } from '../data/points.js';
import { type Separator, SEPARATORS } from '../data/split.js';
import { type Column, readTable, type Table } from '../data/table.js';
import { quote } from '../data/words.js';
import { element, find, listOptions } from '../page/dom.js';
import { attempt, messageOf } from '../page/fields.js';

export interface Data {
  readonly points: Points;
  readonly xLabel: string;
  readonly yLabel: string;
}

/** Beyond this many bytes or characters, the text box and the reading hold the page up for seconds. */
const LARGEST_TEXT = 2_000_000;
const TOO_LARGE = `The playground reads up to ${LARGEST_TEXT / 1e6} MB. For more, call curveFit from a script.`;

export class DataPanel {
  readonly #text = find('data', HTMLTextAreaElement);
  readonly #separator = find('separator', HTMLSelectElement);
  readonly #decimal = find('decimal', HTMLSelectElement);
  readonly #header = find('header', HTMLSelectElement);
  readonly #selects = ['x', 'y', 'sigma'].map((role) => find(`${role}-column`, HTMLSelectElement));
  /** The file that the text came from, until it is edited, or why it could not be read. */
  #file?: { origin: string } | { error: string };
  /** The columns that the selects list. */
  #listed = '';
  /** The last reading, until this panel changes: a long table is not read again for an edit of the model. */
  #last?: { data: Data | undefined };

  constructor(onOpen: () => void) {
    this.#separator.append(...Object.keys(SEPARATORS).map((name) => new Option(name, name)));
    find('data-panel').addEventListener('input', () => (this.#last = undefined));
    this.#text.addEventListener('input', () => (this.#file = undefined));
    // A choice that was made for other data would be applied to these unasked.
    this.#text.addEventListener('paste', () => {
      if (this.#text.selectionEnd - this.#text.selectionStart === this.#text.value.length) this.#forgetChoices();
    });
    const picker = find('file', HTMLInputElement);
    const open = (file?: File): void => void (file && this.#open(file).then(onOpen));
    find('open').addEventListener('click', () => picker.click());
    picker.addEventListener('change', () => {
      open(picker.files?.[0]);
      // So that the same file can be opened again after it was corrected.
      picker.value = '';
    });
    this.#text.addEventListener('drop', (event) => {
      const file = event.dataTransfer?.files[0];
      if (file) event.preventDefault();
      open(file);
    });
  }

  load(text: string): void {
    this.#text.value = text;
    this.#text.scrollTop = 0;
    this.#file = this.#last = undefined;
    this.#forgetChoices();
  }

  read(): Data | undefined {
    if (this.#last) return this.#last.data;
    const origin = this.#file && 'origin' in this.#file ? this.#file.origin : '';
    find('reading').replaceChildren(element('p', { class: 'hint' }, origin));
    this.#last = { data: attempt(find('data-error'), () => this.#read(), this.#text) };
    return this.#last.data;
  }

  #forgetChoices(): void {
    this.#separator.value = this.#decimal.value = this.#header.value = this.#listed = '';
  }

  async #open(file: File): Promise<void> {
    try {
      if (file.size > LARGEST_TEXT) throw new Error(TOO_LARGE);
      const { text, encoding } = decode(new Uint8Array(await file.arrayBuffer()));
      this.load(text);
      this.#file = { origin: `${quote(file.name)}, in ${encoding}` };
    } catch (error) {
      this.load('');
      this.#file = { error: `${quote(file.name)} was not read. ${messageOf(error)}` };
    }
  }

  #read(): Data {
    if (this.#file && 'error' in this.#file) throw new Error(this.#file.error);
    if (this.#text.value.length > LARGEST_TEXT) throw new Error(TOO_LARGE);
    const separator = (this.#separator.value || undefined) as Separator | undefined;
    const table = readTable(this.#text.value, { separator, firstRowIsHeader: this.#header.value === 'first' });
    const choice = this.#choose(table);
    const mark = (this.#decimal.value || undefined) as DecimalMark | undefined;
    const { points, summary, notes } = readPoints(table, choice, mark);
    find('reading').append(
      element('p', { class: 'hint' }, summary),
      ...notes.map((note) => element('p', { class: 'note' }, note)),
    );
    return { points, xLabel: labelOf(choice.x), yLabel: labelOf(choice.y) };
  }

  /** The user's choice holds for as long as the columns stay the same. */
  #choose(table: Table): Choice {
    const { columns } = table;
    const listed = JSON.stringify(columns.map(({ index, name }) => [index, name]));
    if (listed !== this.#listed) {
      this.#listed = listed;
      const { x, y, sigma } = defaultChoice(table);
      [x, y, sigma].forEach((column, role) => {
        const select = this.#selects[role];
        listOptions(select, [...columns.map(labelOf), ...(select.id === 'sigma-column' ? ['none'] : [])]);
        select.selectedIndex = column ? columns.indexOf(column) : columns.length;
      });
    }
    const [x, y, sigma] = this.#selects.map(({ selectedIndex }) => columns[selectedIndex]);
    return { x, y, sigma };
  }
}

function labelOf({ index, name }: Column): string {
  return name || `Column ${index + 1}`;
}
