/** The view that fits a model to data. */
import { find, listOptions } from '../page/dom.js';
import { Session } from '../page/session.js';
import { drawFit, type Scene, sceneOf } from './charts.js';
import { DataPanel } from './data-panel.js';
import { EXAMPLES } from './examples.js';
import { ModelPanel } from './model-panel.js';
import { reportFit } from './report.js';

export function startFitView(): void {
  const examples = find('example', HTMLSelectElement);
  const [logarithmic, absolute] = ['logarithmic', 'absolute-sigma'].map((id) => find(id, HTMLInputElement));
  const modelPanel = new ModelPanel();
  const dataPanel = new DataPanel(() => {
    leaveExample();
    session.solve();
  });
  /** The data as last read. A result is drawn with those of its own job. */
  let scene: Scene | undefined;
  const scenes = new WeakMap<object, Scene>();

  const session = new Session('fit', {
    read() {
      const [data, model] = [dataPanel.read(), modelPanel.read()];
      logarithmic.disabled = !data?.points.x.every((x) => x > 0);
      absolute.disabled = !data?.points.sigma;
      scene = data && sceneOf(data, isOn(logarithmic));
      if (!scene || !model) return undefined;
      const job = { ...model, points: scene.points, grid: scene.grid, absoluteSigma: isOn(absolute) };
      scenes.set(job, scene);
      return job;
    },
    verdict: ({ success, status, message }) => ({ success, title: status, message }),
    draw(solved) {
      drawFit(solved ? scenes.get(solved.job) : scene, solved?.result);
      find('fit-report').replaceChildren(...(solved ? reportFit(solved.job, solved.result) : []));
      if (solved) modelPanel.remember(solved.result.parameters);
    },
  });

  function leaveExample(): void {
    examples.selectedIndex = EXAMPLES.length;
  }

  function loadExample(): void {
    const example = EXAMPLES[examples.selectedIndex];
    dataPanel.load(example?.data ?? '');
    if (example) modelPanel.load(example.model, example.start);
    logarithmic.checked = example?.logarithmic ?? false;
    absolute.checked = false;
    session.solve();
  }

  listOptions(examples, [...EXAMPLES.map(({ label }) => label), 'Your own data']);
  examples.addEventListener('change', loadExample);
  find('data').addEventListener('input', leaveExample);
  loadExample();
}

function isOn({ checked, disabled }: HTMLInputElement): boolean {
  return checked && !disabled;
}
