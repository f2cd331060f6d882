// Installs the package as the README says, outside the checkout.
import { execFile } from 'node:child_process'
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import t from 'tap'

const run = async (cwd, command, ...parameters) =>
  (await promisify(execFile)(command, parameters, { cwd })).stdout

function createFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'fastify-problem-details-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  return folder
}

const packed = createFolder()
await run('.', 'npm', 'pack', '--pack-destination', packed)
const tarball = join(
  packed,
  readdirSync(packed).find((name) => name.endsWith('.tgz'))
)

const app = `
  const app = Fastify().register(problemPlugin, { locales: [locales.de] })
  app.get('/', (request, reply) => reply.notFound())
  app.inject('/').then((response) => console.log(app.version, client.problemOf(response).title))`
const modules = {
  Fastify: 'fastify',
  problemPlugin: 'fastify-problem-details',
  '* as client': 'fastify-problem-details/client',
  '* as locales': 'fastify-problem-details/locales'
}
const sources = {
  'app.mjs': Object.entries(modules).map(([name, from]) => `import ${name} from '${from}'`),
  'app.cjs': Object.entries(modules).map(
    ([name, from]) => `const ${name.split(' ').at(-1)} = require('${from}')`
  )
}

// A git URL installs the last commit, and not the working tree.
for (const [name, source, fastify, version] of [
  ['The tarball', tarball, 'fastify@5', /^5\./],
  ['A git URL', `git+${pathToFileURL('.')}`, 'fastify@5', /^5\./],
  ['The tarball, beside the 6.0 pre-release,', tarball, 'fastify@6.0.0-alpha.4', /^6\./]
]) {
  t.test(`${name} installs, and runs under import and require`, async (t) => {
    const folder = createFolder()
    await run(folder, 'npm', 'install', fastify, source)
    if (fastify.includes('@6') && !Promise.withResolvers)
      return t.pass('It is installed, and Fastify 6 cannot run on this Node', { skip: true })
    for (const [file, imports] of Object.entries(sources)) {
      writeFileSync(join(folder, file), imports.join('\n') + app)
      const printed = await run(folder, process.execPath, file)
      t.match(printed, version, file)
      t.match(printed, / Nicht gefunden\n$/, file)
    }
  })
}

t.test('every link and image in the packed docs leads to a packed file', async (t) => {
  await run(packed, 'tar', '-xzf', tarball)
  const pages = readdirSync(join(packed, 'package'), { recursive: true }).filter((name) =>
    name.endsWith('.md')
  )
  const targets = pages.flatMap((page) =>
    Array.from(
      readFileSync(join(packed, 'package', page), 'utf8').matchAll(/(?:\]\(|<img src=")(?!http)([^)#"]+)/g),
      ([, path]) => join(dirname(page), path)
    )
  )
  t.ok(targets.includes('docs/form.png') && targets.includes('docs/guide.md'), 'links and images are found')
  t.strictSame(
    targets.filter((path) => !existsSync(join(packed, 'package', path))),
    []
  )
})
