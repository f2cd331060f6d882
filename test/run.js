// Runs each folder's test files in one process, since loading tap and Fastify takes longer than most files do.
// tap's command adds its coverage loaders to every file, even with coverage off.
import { execFile } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { pathToFileURL } from 'node:url'
import t from 'tap'

const withOwnCommand = ['aspnet', 'integrations', 'package', 'types']
const groups = readdirSync('test')
  .filter((name) => !withOwnCommand.includes(name))
  .map((name) => ({
    name,
    files: (name.includes('.')
      ? [name]
      : readdirSync(`test/${name}`, { recursive: true }).map((file) => `${name}/${file}`)
    )
      .filter((file) => file.endsWith('.test.js') && !/node_modules|\.tap\b/.test(file))
      .map((file) => `test/${file}`)
  }))
  .filter(({ files }) => files.length > 0)
  // The longest first, so that none is left running alone.
  .sort((one, other) => other.files.length - one.files.length)

// The limit is for a test that hangs, and far beyond what a busy machine needs.
const options = { env: { ...process.env, TAP_TIMEOUT: '600' }, maxBuffer: Infinity }

function run(files) {
  // In one module, so that all are loaded before tap can take the first one's end for the end.
  const imports = files.map((file) => `import ${JSON.stringify(pathToFileURL(file))}`).join('\n')
  const flags = ['--import', `data:text/javascript,${encodeURIComponent(imports)}`]
  return new Promise((resolve) =>
    execFile(process.execPath, [...flags, files[0]], options, (error, stdout, stderr) =>
      resolve({ error, stdout, stderr })
    )
  )
}

async function runNext() {
  while (groups.length > 0) {
    const { name, files } = groups.shift()
    const { error, stdout, stderr } = await run(files)
    const [, total] = /^# \{ total: ([1-9]\d*)/m.exec(stdout) ?? []
    const hasPassed = !error && total !== undefined
    if (!hasPassed) console.error(stdout.replace(/^ *ok .*\n/gm, ''), stderr)
    t.ok(hasPassed, `test/${name}: ${total ?? 0} assertions`, { diagnostic: false })
  }
}

t.setTimeout(0)
await Promise.all(Array.from({ length: Math.min(availableParallelism(), 8) }, runNext))
