// Prints how many modules and memories the three entry points have made, after loading and after solving.
const counts = { Module: 0, Memory: 0 };
for (const name of Object.keys(counts)) {
  globalThis.WebAssembly[name] = new Proxy(globalThis.WebAssembly[name], {
    construct(Original, args) {
      counts[name]++;
      return new Original(...args);
    },
  });
}

const { smoke } = await import('./smoke.js');
const loaded = { ...counts };
await smoke();
console.log(JSON.stringify({ loaded, solved: counts }));
