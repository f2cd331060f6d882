import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import openapiTypescript, { astToString } from 'openapi-typescript'
import t from 'tap'
import { tsImport } from 'tsx/esm/api'
import { listen } from '../support/app.js'
import { exampleApp } from '../support/example.js'
import { writeFinishedProject } from '../support/guide.js'
import { asModule, pagesWithSamples, samplesIn } from '../support/samples.js'
import { typeErrors } from '../support/typescript.js'
import { needs } from '../support/versions.js'

// The Zod provider's types need a recent Fastify.
t.test('the TypeScript samples of the docs compile', needs(5, 5), async (t) => {
  const samples = pagesWithSamples
    // These need packages of their own, and are compiled in test/integrations.
    .filter((page) => page !== 'docs/services.md')
    .flatMap((page) => samplesIn(page))
    .filter(({ language }) => language === 'ts')
  const files = Object.fromEntries(samples.map(({ code }, index) => [`${index}.ts`, asModule(code)]))
  const directory = t.testdir(files)
  // The strict entry holds for a whole project, so the samples that import it are a project of their own.
  for (const isStrict of [false, true]) {
    const names = Object.keys(files).filter((name) => files[name].includes('/strict') === isStrict)
    t.equal(
      typeErrors(
        7,
        names.map((name) => join(directory, name))
      ),
      '',
      isStrict ? 'strict' : 'not strict'
    )
  }
})

t.test('the guide’s project compiles, and refuses the edit that step 7 suggests', needs(5, 5), async (t) => {
  const directory = t.testdir()
  writeFinishedProject(directory)
  const files = ['server.ts', 'app.test.ts', 'form.ts'].map((name) => join(directory, name))
  for (const version of [5.9, 7])
    t.equal(typeErrors(version, files, '--skipLibCheck'), '', `TypeScript ${version}`)

  const route = join(directory, 'get-product.ts')
  writeFileSync(route, readFileSync(route, 'utf8').replace('reply.notFound', 'reply.gone'))
  t.match(typeErrors(7, files, '--skipLibCheck'), 'This route does not declare the status 410')
})

t.test('an app that emits declarations can name all that the package returns', async (t) => {
  const directory = t.testdir({
    'package.json': '{ "type": "module" }',
    'app.ts': `
      import * as problems from 'fastify-problem-details'

      export const Late = problems.defineProblem({ type: '/late', title: 'Late', status: 409 })
      export const late = Late({})
      export const schema = { response: { ...problems.problemResponses(404, Late) } }
      export const options = problems.problemServerOptions()
      export const documented = <Input extends object>(input: Input) => problems.documentProblems(input)`
  })
  // As an installed package, whose inner files cannot be imported.
  for (const name of ['dist', 'package.json'])
    cpSync(name, join(directory, 'node_modules/fastify-problem-details', name), { recursive: true })
  t.equal(typeErrors(5.9, [join(directory, 'app.ts')], '--declaration', '--skipLibCheck'), '')
})

t.test('a generated client reads a declared problem’s extensions', async (t) => {
  const app = await exampleApp(t)
  const directory = t.testdir({
    'client.ts': `
      import createClient from 'openapi-fetch'
      import type { paths } from './api.js'

      export async function available(baseUrl: string): Promise<number | undefined> {
        const { error } = await createClient<paths>({ baseUrl }).POST('/api/orders', { body: { sku: 'MUG-1', quantity: 5 } })
        return error && isDeclared(error) ? error.available : undefined
      }

      type Declared = paths['/api/orders']['post']['responses'][409]['content']['application/problem+json']
      const isDeclared = (problem: { type: string }): problem is Declared => problem.type === '/problems/out-of-stock'`
  })
  writeFileSync(join(directory, 'api.d.ts'), astToString(await openapiTypescript(app.swagger())))
  t.equal(typeErrors(7, [join(directory, 'client.ts')]), '')
  const { available } = await tsImport(join(directory, 'client.ts'), import.meta.url)
  t.equal(await available(await listen(app)), 2)
})
