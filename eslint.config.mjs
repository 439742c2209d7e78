import js from '@eslint/js'
import prettier from 'eslint-config-prettier'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'

const PURE = ['node:*', 'electron']

/** Bars the files of one layer of main/ from the folders and packages that lie above it. */
const layer = (name, folders, packages) => ({
  files: [`main/${name}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${[...folders, 'renderer'].join('|')})/`,
            message: `${name} may not import from that layer.`,
          },
          { group: packages, message: `${name} may not use this runtime.` },
        ],
      },
    ],
  },
})

export default ts.config(
  { ignores: ['out', 'dist'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  prettier,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { eqeqeq: 'error', '@typescript-eslint/consistent-type-imports': 'error' },
  },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: {
      'vue/no-v-html': 'error',
      'vue/require-default-prop': 'off',
      // Types are checked by vue-tsc, which also knows the DOM's type names.
      'no-undef': 'off',
    },
  },
  {
    files: ['main/**', 'preload/**', 'renderer/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // The API's type is inferred from these tables, so that it is written once.
    files: ['main/studio/**/methods.ts', 'main/studio/{studio,files}.ts', 'main/studio/jobs/runner.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  layer('math', ['estimation', 'calibration', 'profile', 'io', 'studio', 'desktop', 'cli'], PURE),
  layer('estimation', ['calibration', 'profile', 'io', 'studio', 'desktop', 'cli'], PURE),
  layer('calibration', ['profile', 'io', 'studio', 'desktop', 'cli'], PURE),
  layer('io', ['calibration', 'profile', 'studio', 'desktop', 'cli'], ['electron']),
  layer('profile', ['studio', 'desktop', 'cli'], ['electron']),
  layer('studio', ['desktop', 'cli'], ['electron']),
  layer('cli', ['desktop'], ['electron']),
  {
    // The pages bundle these files too.
    files: ['main/text/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(?!\\./)', allowTypeImports: true, message: 'Import types alone.' }] },
      ],
    },
  },
  {
    files: ['renderer/**', 'preload/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '/main/(?!text/)', allowTypeImports: true, message: 'Import types alone from main.' },
            { group: ['node:*'], message: 'The renderer has no Node.' },
          ],
        },
      ],
    },
  },
)
