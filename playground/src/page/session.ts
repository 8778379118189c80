/** What both views do: solve after each edit, say how it went, and never show an old result as the current one. */
import type { Jobs, Results } from '../worker.js';
import { element, find } from './dom.js';
import { errorNodes } from './fields.js';
import { Solver } from './solver.js';

export interface Verdict {
  readonly success: boolean;
  readonly title: string;
  readonly message: string;
}

export interface View<Job, Result> {
  /** Reads the form. Where it has a fault, shows that in place and gives nothing. */
  read(): Job | undefined;
  verdict(result: Result): Verdict;
  /** Draws a result, or what can be shown without one. */
  draw(solved?: { job: Job; result: Result }): void;
}

type State = 'solving' | 'success' | 'failure' | 'error' | 'stopped';

/** The milliseconds without a keystroke after which an edit is solved. */
const TYPING_PAUSE = 300;

export class Session<Kind extends keyof Jobs> {
  readonly #solver: Solver<Kind>;
  readonly #view: View<Jobs[Kind], Results[Kind]>;
  readonly #part: (name: string) => HTMLElement;
  #solved?: { job: Jobs[Kind]; result: Results[Kind] };
  #timer?: number;

  constructor(kind: Kind, view: View<Jobs[Kind], Results[Kind]>) {
    this.#solver = new Solver(kind);
    this.#view = view;
    this.#part = (name) => find(`${kind}-${name}`);
    const form = this.#part('form');
    form.addEventListener('input', () => this.#solveSoon());
    form.addEventListener('submit', (event) => {
      event.preventDefault();
      this.solve();
    });
    // A formula wraps in its box, but is entered like one line.
    form.querySelector<HTMLElement>('.formula')?.addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.solve();
    });
    this.#part('stop').addEventListener('click', () => this.#stop());
    onWidthChange(this.#part('view'), () => view.draw(this.#solved));
  }

  solve(): void {
    this.#begin();
    const job = this.#view.read();
    if (!job) {
      const fault = this.#part('form').querySelector('.error:not(:empty) > span')?.textContent;
      return this.#end('error', 'Check the input', fault ?? '');
    }
    this.#solver.start(job, (answer) => {
      if ('error' in answer) return this.#end('error', 'Not solved', answer.error);
      const { success, title, message } = this.#view.verdict(answer.result);
      this.#end(success ? 'success' : 'failure', title, message, { job, result: answer.result });
    });
  }

  #solveSoon(): void {
    this.#begin();
    this.#timer = window.setTimeout(() => this.solve(), TYPING_PAUSE);
  }

  #stop(): void {
    this.#cancel();
    // The last edit may not have been read yet, and what is drawn must belong to it.
    this.#view.read();
    this.#end('stopped', 'Stopped', 'Change the input, or solve again.');
  }

  #cancel(): void {
    window.clearTimeout(this.#timer);
    this.#solver.stop();
  }

  #begin(): void {
    this.#cancel();
    this.#show('solving', 'Solving…', this.#solved ? 'The faded result is of the earlier input.' : '');
  }

  #end(state: State, title: string, message: string, solved?: { job: Jobs[Kind]; result: Results[Kind] }): void {
    this.#solved = solved;
    this.#view.draw(solved);
    this.#show(state, title, message);
  }

  #show(state: State, title: string, message: string): void {
    const [status, stop, isSolving] = [this.#part('status'), this.#part('stop'), state === 'solving'];
    status.dataset.state = state;
    status.replaceChildren(element('strong', {}, title), ' ', ...errorNodes(message));
    this.#part('output').setAttribute('aria-busy', String(isSolving));
    // A disabled button would lose the keyboard's place.
    if (!isSolving && document.activeElement === stop) this.#part('solve').focus();
    stop.toggleAttribute('disabled', !isSolving);
  }
}

/** A hidden element has no width, and is left as it is. */
function onWidthChange(node: HTMLElement, redraw: () => void): void {
  let width = node.clientWidth;
  new ResizeObserver(() => {
    if (node.clientWidth === 0 || node.clientWidth === width) return;
    width = node.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(node);
}
