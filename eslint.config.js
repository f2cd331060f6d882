import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** Imports run one way: a folder of lib may import only from the folders listed for it. */
const layers = {
  data: [],
  problem: ['data'],
  client: ['data', 'problem'],
  disclosure: ['data', 'problem'],
  'schema-walk': ['data', 'problem'],
  'library-errors': ['data', 'problem', 'messages'],
  messages: ['data', 'problem'],
  locales: ['data', 'messages'],
  pages: ['data', 'problem', 'client', 'messages'],
  openapi: ['data', 'problem', 'schema-walk'],
  log: ['data', 'problem'],
  send: ['data', 'problem', 'openapi', 'pages', 'disclosure', 'messages', 'log'],
  validation: ['data', 'problem', 'send', 'disclosure', 'schema-walk', 'library-errors', 'messages'],
  failures: ['data', 'problem', 'send', 'validation', 'disclosure', 'messages'],
  lifecycle: ['data', 'problem', 'send', 'failures', 'disclosure', 'log'],
  reply: ['data', 'problem', 'send', 'validation', 'failures', 'lifecycle'],
  envelope: ['data', 'lifecycle'],
  'json-body': ['data', 'messages', 'failures']
}

/** These know no Fastify. */
const standAlone = [
  'data',
  'problem',
  'client',
  'disclosure',
  'schema-walk',
  'library-errors',
  'messages',
  'locales'
]

/** These are entered through their index. */
const withDoors = ['schema-walk', 'library-errors', 'messages']

const layerRules = Object.entries(layers).flatMap(([folder, allowed]) => {
  const isAlone = standAlone.includes(folder)
  const reachable = [
    ...allowed.map((name) => (withDoors.includes(name) ? `${name}/index` : `${name}/`)),
    ...(isAlone ? [] : ['scope', 'options', 'settings', 'unknown-paths', 'fastify-'])
  ]
  const message = 'See docs/architecture.md.'
  return ['*', '*/*'].map((files, depth) => {
    const regex = `^${'\\.\\./'.repeat(depth + 1)}(?!${reachable.join('|') || '$'})`
    const paths = isAlone ? [{ name: 'fastify', message }] : []
    return {
      files: [`lib/${folder}/${files}`],
      rules: { 'no-restricted-imports': ['error', { paths, patterns: [{ regex, message }] }] }
    }
  })
})

export default defineConfig(
  { ignores: ['build', 'dist', '**/.tap'] },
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
