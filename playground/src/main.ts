/** Starts both views, and shows the one that the address names. */
import { startFitView } from './fit/view.js';
import { find } from './page/dom.js';
import { startPathsView } from './paths/view.js';

function showView(): void {
  const shown = location.hash === '#paths' ? 'paths' : 'fit';
  for (const name of ['fit', 'paths']) {
    find(`${name}-view`).hidden = name !== shown;
    find(`${name}-link`).setAttribute('aria-current', name === shown ? 'page' : 'false');
  }
}

window.addEventListener('hashchange', showView);
showView();
startFitView();
startPathsView();
