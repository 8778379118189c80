import path from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/**
 * The layers of src/, lowest first. A file imports from its own place and from lower layers. A place is one folder, or
 * a list of those that may import each other.
 */
const LAYERS = [
  ['api/input/'],
  ['api/types/'],
  ['run/'],
  ['derivatives/', 'linalg/'],
  ['problem/'],
  ['derivatives/check/', 'formula/'],
  ['termination/'],
  ['solvers/trust-region/'],
  [
    'fit/',
    'solvers/complementarity/',
    'solvers/nonnegative/',
    'solvers/penalty/',
    'solvers/randomized/',
    'solvers/scalar/',
    'solvers/simplex/',
    'solvers/singular-values/',
  ],
  ['methods/'],
  ['strategy/'],
  ['api/'],
  ['fit/models/'],
  ['index.ts', 'methods.ts', 'linalg.ts', 'models.ts'],
];

/** The place of the innermost listed folder that holds a file of src/. It is `../` for any other file. */
function placeOf(file) {
  const name = path.relative(path.join(import.meta.dirname, 'src'), file).replaceAll(path.sep, '/');
  const [folder] = LAYERS.flat(2)
    .filter((prefix) => name.startsWith(prefix))
    .sort((a, b) => b.length - a.length);
  return LAYERS.flat().find((place) => [place].flat().includes(folder)) ?? '../';
}

const heightOf = (place) => LAYERS.findIndex((layer) => layer.includes(place));

const layers = {
  create(context) {
    const from = placeOf(context.filename);
    function check({ source }) {
      if (!source?.value?.startsWith('.')) return;
      const to = placeOf(path.resolve(path.dirname(context.filename), source.value.replace(/\.js$/, '.ts')));
      if (to === from || heightOf(to) < heightOf(from)) return;
      context.report({ node: source, message: `${from} may not import ${to}, which is not in a lower layer.` });
    }
    return {
      Program(node) {
        if (heightOf(from) < 0) context.report({ node, message: 'Give this folder a layer in eslint.config.js.' });
      },
      'ImportDeclaration, ImportExpression, TSImportType, ExportAllDeclaration, ExportNamedDeclaration': check,
    };
  },
};

/** Below that, imports point one way too: src → bindings → assembly. */
const forbidImports = (...group) => ['error', { patterns: [{ group, message: 'This import crosses the layers.' }] }];

export default defineConfig(
  { ignores: ['build', '**/node_modules'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['**/*.js', '**/*.cjs'],
    languageOptions: {
      globals: { console: 'readonly', process: 'readonly', performance: 'readonly', URL: 'readonly' },
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.ts', 'bindings/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { dogleg: { rules: { layers } } },
    rules: {
      'dogleg/layers': 'error',
      'no-restricted-imports': forbidImports('**/assembly/**', '**/build/**'),
      'no-restricted-properties': [
        'error',
        { property: 'pointer', message: 'Only bindings/ knows pointers.' },
        { property: 'kernels', message: 'Call kernels through their wrappers in bindings/.' },
      ],
    },
  },
  { files: ['bindings/**/*.ts'], rules: { 'no-restricted-imports': forbidImports('**/src/**') } },
  { files: ['assembly/**/*.ts'], rules: { 'no-restricted-imports': forbidImports('**/src/**', '**/bindings/**') } },
);
