import { execFile } from 'node:child_process'
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { promisify } from 'node:util'
import helper from 'fastify-cli/helper.js'
import t from 'tap'
import { closedPort, problemOf } from '../support/app.js'
import { label } from '../support/label.js'
import { recipesUnder, scratchFolder } from './recipe.js'

const require = createRequire(import.meta.url)
const run = (script, cwd, ...words) =>
  promisify(execFile)(process.execPath, [require.resolve(script), ...words], { cwd })
const [esm, commonJs] = recipesUnder('The scaffold and autoload').map(({ code }) => code)

const routes = `async (fastify) => {
  fastify.post('/orders', { schema: { body: { type: 'object', required: ['sku'] } } }, async () => 'ok')
  fastify.get('/crash', async () => JSON.parse('secret'))
  fastify.get('/sold', async (request, reply) => reply.conflict({ detail: 'Sold out', sku: 'A' }))
}`
const typedRoutes = `import type { FastifyPluginAsync } from 'fastify'\nconst routes: FastifyPluginAsync = ${routes}\nexport default routes`

const scaffolds = {
  CommonJS: {
    flags: [],
    folder: '.',
    plugin: ['a.js', commonJs],
    route: ['shop.js', `module.exports = ${routes}`]
  },
  ESM: {
    flags: ['--esm'],
    folder: '.',
    plugin: ['z.js', esm],
    route: ['shop.js', `export default ${routes}`]
  },
  TypeScript: {
    flags: ['--lang=ts'],
    folder: 'src',
    plugin: ['problem-details.ts', esm],
    route: ['shop.ts', typedRoutes]
  }
}

const json = { 'content-type': 'application/json' }

for (const [name, { flags, folder, plugin, route }] of Object.entries(scaffolds)) {
  t.test(`the ${name} scaffold gives the same problems when it is started and in its tests`, async (t) => {
    const root = join(scratchFolder(t), 'app')
    await run('fastify-cli/cli.js', join(root, '..'), 'generate', 'app', ...flags)
    rmSync(join(root, 'test'), { recursive: true })
    writeFileSync(join(root, folder, 'plugins', plugin[0]), plugin[1])
    writeFileSync(join(root, folder, 'routes', route[0]), route[1])
    if (folder === 'src') {
      // Nest brings a Fastify of its own, whose types are not those that the other packages extend.
      mkdirSync(join(root, 'node_modules'))
      for (const name of ['fastify', 'fastify-plugin'])
        symlinkSync(join(import.meta.dirname, '../../node_modules', name), join(root, 'node_modules', name))
      await run('typescript/lib/tsc.js', root, '--skipLibCheck')
    }

    const entry = join(root, folder === 'src' ? 'dist' : '.', 'app.js')
    const port = await closedPort()
    // `fastify start` is this call.
    const started = await helper.listen([entry, '-a', '127.0.0.1', '-p', port].map(String))
    const tested = await helper.build([entry], { skipOverride: true })
    t.teardown(() => Promise.all([started.close(), tested.close()]))

    for (const [method, url, body, status, members] of [
      ['GET', '/nowhere', undefined, 404, { detail: 'No route matches GET /nowhere.' }],
      ['GET', '/orders', undefined, 405, {}],
      ['POST', '/orders', '{}', 422, { errors: { sku: ['The sku field is required.'] } }],
      ['GET', '/crash', undefined, 500, { detail: undefined }],
      ['GET', '/sold', undefined, 409, { detail: 'Sold out', sku: 'A' }]
    ]) {
      const real = await fetch(`http://127.0.0.1:${port}${url}`, { method, body, headers: body && json })
      for (const response of [
        { statusCode: real.status, headers: Object.fromEntries(real.headers), body: await real.text() },
        await tested.inject({ method, url, body, headers: body && json })
      ])
        t.match(problemOf(t, response, status), members, label(method, response))
    }
  })
}
