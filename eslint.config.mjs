import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Refuses, in one folder of src/, every import that no pattern of `allowed` matches. */
const onlyImports = (folder, allowed, message) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: [{ regex: `^(?!${allowed.join('|')})`, message }] },
    ],
  },
});

const ownFiles = '(?!.*/(?:core|trpc|graphql|typeorm)/)\\.';
const coreEntry = '(?:\\.\\./)+core/index\\.js$';
const peerRule = "Import only the core's public entry, this folder's files and its own peer.";

export default defineConfig(
  { ignores: ['dist', '.build'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  onlyImports(
    'core',
    [ownFiles, 'luxon$', 'cookie$', '@standard-schema/spec$'],
    'The core imports no host and no ORM.',
  ),
  onlyImports('trpc', [ownFiles, coreEntry, '@trpc/server(?:/observable)?$'], peerRule),
  onlyImports('graphql', [ownFiles, coreEntry, 'graphql$', 'type-graphql$'], peerRule),
  onlyImports('typeorm', [ownFiles, coreEntry, 'typeorm(?:$|/)', 'node:crypto$'], peerRule),
  {
    files: ['test/**'],
    languageOptions: { globals: globals.jest },
    // A parameter may be there only for its decorator.
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
);
