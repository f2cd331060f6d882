import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** Imports run one way: a folder of lib may import only from the folders listed for it. */
const layers = {
  problem: [],
  client: ['problem'],
  pages: ['problem'],
  disclosure: ['problem'],
  send: ['problem', 'pages', 'disclosure'],
  validation: ['problem', 'send', 'disclosure'],
  openapi: ['problem'],
  envelope: ['send', 'failures'],
  failures: ['problem', 'send', 'validation', 'disclosure'],
  reply: ['problem', 'send', 'validation', 'failures']
}

const layerRules = Object.entries(layers).map(([folder, allowed]) => {
  const standsAlone = folder === 'problem' || folder === 'client'
  const reachable = [
    ...allowed.map((name) => `${name}/`),
    ...(standsAlone ? [] : ['scope', 'options', 'unknown-paths', 'fastify-'])
  ]
  const regex = `^\\.\\./(?!${reachable.join('|') || '$'})`
  return {
    files: [`lib/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message: 'See CONTRIBUTING.md.' }] }] }
  }
})

export default defineConfig(
  { ignores: ['dist', '**/.tap'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['examples/public/**', 'test/browser/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['lib/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] }
  },
  layerRules
)
