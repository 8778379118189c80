// A short solve can run in the page. One that may take long belongs in a Web Worker, so that the page stays responsive.
import { minimize } from 'dogleg';

function show(id: string, text: string): void {
  document.getElementById(id)!.textContent = text;
}

const { status, x } = minimize('100 * (y - x^2)^2 + (1 - x)^2', { x: -1.2, y: 1 });
show('minimum', `${status} at (${x.x.toFixed(6)}, ${x.y.toFixed(6)})`);

const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }: MessageEvent<string>) => show('fit', data);
worker.onerror = ({ message }) => show('fit', `The fit failed: ${message}`);
worker.postMessage({ x: [0, 1, 2, 3, 4, 5, 6, 7], y: [5.1, 3.38, 2.52, 1.87, 1.58, 1.27, 1.21, 1.05] });
