import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import js from '@eslint/js';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const root = fileURLToPath(new URL('..', import.meta.url));

/** The folders of src/, from the ground up. Each imports only from the floors below its own. */
const floors = [
  ['base'],
  ['geometry', 'linalg', 'toolkit'],
  ['elements'],
  ['grid', 'kernels'],
  ['spaces'],
  ['assembly', 'io'],
  ['operators'],
  ['solvers'],
  ['node'],
  ['mpi'],
];
const nodeOnly = ['node', 'mpi'];
const portable = floors.flat().filter((folder) => !nodeOnly.includes(folder));

const zones = [
  ...floors.flatMap((folders, floor) =>
    folders.map((folder) => ({
      target: `src/${folder}`,
      from: 'src',
      except: [folder, ...floors.slice(0, floor).flat()],
      message: `src/${folder} may import only from the floors below it; see .config/eslint.config.js.`,
    })),
  ),
  { target: 'src/index.ts', from: 'src', except: portable, message: 'The main entry point must run in a browser.' },
];

/** Finds the source behind a relative `.js` import. Packages stay unresolved, so no rule walks node_modules. */
const sourceResolver = {
  interfaceVersion: 3,
  name: 'source',
  resolve(specifier, importer) {
    const path = resolve(dirname(importer), specifier.replace(/\.js$/, '.ts'));
    return specifier.startsWith('.') && existsSync(path) ? { found: true, path } : { found: false };
  },
};

const browserMessage = 'Only src/node and src/mpi may use Node; the rest runs in a browser too.';
const ownName = { regex: '^barchan(/|$)', message: 'Import by relative path, so that the floors are checked.' };

export default defineConfig(
  globalIgnores(['dist', 'coverage', 'output']),
  js.configs.recommended,
  { rules: { eqeqeq: 'error' } },
  { files: ['.config/*.js'], languageOptions: { globals: { URL: 'readonly' } } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: root } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [sourceResolver],
    },
    rules: {
      'import-x/no-cycle': 'error',
      // With noUncheckedIndexedAccess, every read of a typed array needs one.
      '@typescript-eslint/no-non-null-assertion': 'off',
      // Arguments are checked at run time too, for callers that have no compiler.
      '@typescript-eslint/no-unnecessary-condition': 'off',
      // A recursive type must spell out arguments that equal their defaults.
      '@typescript-eslint/no-unnecessary-type-arguments': 'off',
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNullish: false, allowAny: false }],
    },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      'no-console': 'error',
      'no-restricted-imports': ['error', { patterns: [ownName] }],
      'import-x/no-restricted-paths': ['error', { basePath: root, zones }],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: nodeOnly.map((folder) => `src/${folder}/**`),
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-globals': [
        'error',
        ...['process', 'Buffer', 'require', 'global'].map((name) => ({
          name,
          message: browserMessage,
        })),
      ],
    },
  },
  {
    files: ['src/*/**/*.ts'],
    ignores: floors.flat().map((folder) => `src/${folder}/**`),
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'Program', message: 'Give this folder a floor in .config/eslint.config.js.' },
      ],
    },
  },
  {
    // `arguments` shows a surplus, which a rest parameter could do only by changing the public signature.
    files: ['src/toolkit/**/*.ts'],
    rules: { 'prefer-rest-params': 'off' },
  },
  {
    // These files are never run, and hold calls that must not compile.
    files: ['type-tests/**/*.ts'],
    extends: [tseslint.configs.disableTypeChecked],
    rules: { '@typescript-eslint/no-unused-vars': 'off', '@typescript-eslint/no-unused-expressions': 'off' },
  },
);
