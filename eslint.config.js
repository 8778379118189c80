import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** Imports point one way: src → bindings → assembly. */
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
    rules: {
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
