import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { typeErrors } from '../support/typescript.js'
import { since } from '../support/versions.js'

const fixtures = (...names) => names.map((name) => join(import.meta.dirname, name))

// The declarations list the error helpers one by one, so each name in the source's table is called.
const table = /errorStatuses = \{([^}]*)\}/.exec(readFileSync('lib/reply/error-helpers.ts', 'utf8'))[1]
const directory = t.testdir({
  'every-helper.ts': `
    import 'fastify-problem-details'
    import type { FastifyReply } from 'fastify'
    export const call = (reply: FastifyReply, name: keyof typeof table): FastifyReply => reply[name]('detail')
    const table = {${table}}`
})

// Each wrong use in these files is marked @ts-expect-error, and so fails the test if it compiles.
for (const compiler of [5.9, 7]) {
  t.test(`an app's use of the types compiles with TypeScript ${compiler}`, async (t) => {
    t.equal(
      typeErrors(
        compiler,
        [...fixtures('helpers.ts', 'problems.ts'), join(directory, 'every-helper.ts')],
        '--exactOptionalPropertyTypes'
      ),
      ''
    )
    // The Zod provider's types need a recent Fastify.
    t.equal(typeErrors(compiler, fixtures(...(since(5, 5) ? ['neighbours.ts'] : []), 'required.cts')), '')
  })
}
