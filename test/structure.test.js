// Rules about the source that ESLint does not check.
import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import t from 'tap'

const files = readdirSync('lib', { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => join('lib', name))

t.test('no files of lib import each other in a circle, not even for types', async (t) => {
  const waiting = new Map(
    files.map((file) => {
      const imports = readFileSync(file, 'utf8').matchAll(/(?:from|import) '(\.[^']*)\.js'/g)
      return [file, Array.from(imports, ([, path]) => join(dirname(file), `${path}.ts`))]
    })
  )
  t.ok(waiting.get('lib/index.ts').includes('lib/plugin.ts'), 'imports are found')
  // Take away each file that imports none of the files that are left. A circle can never be taken away.
  for (let size; size !== waiting.size;) {
    size = waiting.size
    for (const [file, imports] of waiting)
      if (!imports.some((other) => waiting.has(other))) waiting.delete(file)
  }
  t.strictSame([...waiting.keys()], [])
})

t.test('the published types and code import only packages that are dependencies', async (t) => {
  const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
  const imported = readdirSync('dist/esm', { recursive: true })
    .filter((name) => /\.(?:js|ts)$/.test(name))
    .flatMap((name) => [
      ...readFileSync(join('dist/esm', name), 'utf8').matchAll(
        /^(?:import|export) .*from '((?!node:)(?:@[\w-]+\/)?[\w-]+)/gm
      )
    ])
    .map(([, name]) => name)
  t.strictSame(
    new Set(imported.filter((name) => !(name in peerDependencies)).sort()),
    new Set(Object.keys(dependencies).sort())
  )
})

t.test('each folder of test has the name of one in lib, unless its suite spans them', async (t) => {
  const spanning = [
    'aspnet',
    'browser',
    'examples',
    'guarantees',
    'integrations',
    'package',
    'support',
    'types'
  ]
  const listFolders = (parent) => readdirSync(parent).filter((name) => !name.includes('.'))
  const known = [...listFolders('lib'), ...spanning]
  t.strictSame(
    listFolders('test').filter((name) => !known.includes(name)),
    []
  )
})
