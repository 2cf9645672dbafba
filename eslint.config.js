import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const SOURCE = [
  'index.ts',
  'server.ts',
  'src/**/*.ts',
  'schedulers/**/*.ts',
  'operators/**/*.ts',
  'compiler/**/*.ts',
  'inspect/**/*.ts',
];
const NODE_ONLY = [
  'schedulers/threads/**/*.ts',
  'operators/threads/**/*.ts',
  'operators/node/**/*.ts',
  'operators/redis/**/*.ts',
];

const noOperators = {
  regex: '/(operators|inspect)/',
  message: 'Imports point one way: inspect → operators → schedulers → src.',
};
const noSchedulers = { ...noOperators, regex: '/schedulers/' };
const noCompiler = { regex: '/compiler/', message: 'Browser builds must not contain the compiler.' };
const noRoot = { regex: '^(\\.\\./)+index\\.js$', message: 'Import the file itself, not an entry point.' };
const noPackages = { regex: '^(?!\\.|node:)', message: 'The library has no runtime dependencies.' };
const noNode = {
  regex: '^node:|/(node|threads|redis)/',
  message: 'Only the node, threads and redis entry points may reach Node.',
};

/** The kernel's folders, lowest first. A folder imports values only from those before it, so there is no cycle. */
const KERNEL = 'protocol errors disposables queues time stages drains fusion flowable subjects testing'.split(' ');
const noHigher = (folder) => ({
  regex: `^\\.\\./(${[...KERNEL.slice(KERNEL.indexOf(folder) + 1), 'index'].join('|')})[/.]`,
  allowTypeImports: true,
  message: `The kernel's imports point one way: ${KERNEL.toReversed().join(' → ')}.`,
});

/** The import rules of one layer, for its portable files and for those that may use Node. */
const layer = (folder, ...patterns) =>
  [
    { files: [`${folder}/**/*.ts`], ignores: NODE_ONLY, patterns: [...patterns, noNode] },
    { files: NODE_ONLY.map((glob) => [`${folder}/**/*.ts`, glob]), patterns },
  ].map(({ patterns, ...where }) => ({
    ...where,
    rules: { 'no-restricted-imports': ['error', { patterns: [...patterns, noRoot, noPackages] }] },
  }));

export default defineConfig(
  { ignores: ['dist', 'coverage', 'docs/api'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_Hint$' }],
      'prefer-const': ['error', { ignoreReadBeforeAssign: true }],
      eqeqeq: 'error',
    },
  },
  {
    files: SOURCE,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  layer('src', noOperators, noSchedulers),
  KERNEL.map((folder) => layer(`src/${folder}`, noOperators, noSchedulers, noHigher(folder))),
  layer('schedulers', noOperators),
  layer('operators', noCompiler, { ...noOperators, regex: '/inspect/' }),
  layer('inspect', noCompiler),
  layer('compiler'),
  {
    // This entry point alone may import its optional peer.
    files: ['operators/rxjs/*.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [noCompiler, noNode, noRoot, { ...noPackages, regex: '^(?!\\.|rxjs$)' }] },
      ],
    },
  },
  { files: ['spec/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
