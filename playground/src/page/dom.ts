/** Building and finding elements. Strings always become text, never markup. */

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function find<Type extends HTMLElement = HTMLElement>(id: string, type?: new () => Type): Type {
  const node = document.getElementById(id);
  if (!(node instanceof (type ?? HTMLElement))) throw new Error(`The page lacks the element #${id}`);
  return node as Type;
}

/** The value of each option is its index. */
export function listOptions(select: HTMLSelectElement, labels: readonly string[]): void {
  select.replaceChildren(...labels.map((label, i) => new Option(label, String(i))));
}

/** A table that scrolls where it is too wide. The first cell of a row heads it. */
export function table(label: string, head: readonly string[], rows: readonly Child[][]): HTMLElement {
  const headRow = element('tr', {}, ...head.map((text) => element('th', { scope: 'col' }, text)));
  const body = rows.map(([first, ...rest]) =>
    element('tr', {}, element('th', { scope: 'row' }, first), ...rest.map((cell) => element('td', {}, cell))),
  );
  const content = element('table', {}, element('thead', {}, headRow), element('tbody', {}, ...body));
  return element('div', { class: 'scroll', role: 'region', 'aria-label': label, tabindex: '0' }, content);
}

export function codeSample(code: string): HTMLElement {
  return element('pre', { class: 'scroll', tabindex: '0' }, element('code', {}, code));
}
