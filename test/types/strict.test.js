import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { typeErrors } from '../support/typescript.js'

const fixture = join(import.meta.dirname, 'strict.ts')
const source = readFileSync(fixture, 'utf8')
const refusals = source.split('\n').flatMap((text, index) => {
  const [, words] = /\/\/ @strict-error (.*)/.exec(text) ?? []
  return words ? { line: index + 1, words } : []
})

const directory = t.testdir({
  'strict.mts': "import 'fastify-problem-details/strict'",
  'strict.cts': "import 'fastify-problem-details/strict'",
  'routes.cts': `
    import Fastify from 'fastify'
    import { problemResponses } from 'fastify-problem-details'
    Fastify().get('/', { schema: { response: problemResponses(404) } }, async (request, reply) => {
      reply.notFound()
      return reply.gone()
    })`
})

for (const compiler of [5.9, 7]) {
  t.test(`TypeScript ${compiler} refuses nothing without the strict entry`, async (t) => {
    t.equal(typeErrors(compiler, [fixture], '--skipLibCheck'), '')
  })

  t.test(
    `TypeScript ${compiler} refuses each undeclared response under the strict entry, and names it`,
    async (t) => {
      const errors = typeErrors(compiler, [fixture, join(directory, 'strict.mts')])
        .split('\n')
        .filter((line) => /^\S.*error TS/.test(line))
      t.strictSame(
        errors.map((error) => Number(/strict\.ts\((\d+),/.exec(error)?.[1])),
        refusals.map(({ line }) => line)
      )
      for (const [index, { words }] of refusals.entries()) t.match(errors[index], words, words)
    }
  )

  t.test(
    `TypeScript ${compiler} is strict under require too, whichever form imports the entry`,
    async (t) => {
      for (const entry of ['strict.cts', 'strict.mts']) {
        const errors = typeErrors(
          compiler,
          [join(directory, 'routes.cts'), join(directory, entry)],
          '--skipLibCheck'
        )
        t.match(errors.match(/error TS.*/g), { length: 1, 0: /does not declare the status 410/ }, entry)
      }
    }
  )
}
