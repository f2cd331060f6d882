import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** Imports run one way: a folder of lib may import only from the folders listed for it. */
const layers = {
  problem: [],
  client: ['problem'],
  pages: ['problem', 'client', 'messages'],
  disclosure: ['problem'],
  send: ['problem', 'pages', 'disclosure', 'messages'],
  schema: ['problem'],
  validators: ['problem', 'schema'],
  messages: ['problem', 'schema'],
  validation: ['problem', 'send', 'disclosure', 'schema', 'validators', 'messages'],
  openapi: ['problem'],
  envelope: ['send', 'failures'],
  failures: ['problem', 'send', 'validation', 'disclosure', 'messages'],
  'json-body': ['problem', 'messages', 'failures'],
  locales: ['messages'],
  reply: ['problem', 'send', 'validation', 'failures']
}

/** These know no Fastify. */
const standAlone = ['problem', 'client', 'disclosure', 'schema', 'validators', 'messages', 'locales']

/** These are entered through their index. */
const withDoors = ['schema', 'validators', 'messages']

const layerRules = Object.entries(layers).flatMap(([folder, allowed]) => {
  const isAlone = standAlone.includes(folder)
  const reachable = [
    ...allowed.map((name) => (withDoors.includes(name) ? `${name}/index` : `${name}/`)),
    ...(isAlone ? [] : ['scope', 'options', 'unknown-paths', 'fastify-'])
  ]
  const message = 'See CONTRIBUTING.md.'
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
