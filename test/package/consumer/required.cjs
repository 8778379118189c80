// Loads the package both ways, and prints what `require` solves and whether the two are one instance.
const entries = ['dogleg', 'dogleg/methods', 'dogleg/linalg', 'dogleg/models'];

Promise.all(entries.map((entry) => import(entry))).then((imported) => {
  const isShared = entries.every((entry, i) =>
    Object.entries(imported[i]).every(([name, value]) => require(entry)[name] === value),
  );
  const { x } = require('dogleg').findRoot(({ root }) => [root ** 2 - 2], { root: 1 });
  console.log(JSON.stringify({ name: require('dogleg/package.json').name, isShared, root: x.root }));
});
