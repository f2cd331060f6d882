// Runs each test file in a process of its own. tap's command adds its coverage loaders to each, even with
// coverage off, and takes half as long again.
import { execFile } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import t from 'tap'

const withOwnCommand = ['integrations', 'types']
const files = readdirSync('test')
  .filter((name) => !withOwnCommand.includes(name))
  .flatMap((name) =>
    name.includes('.') ? name : readdirSync(`test/${name}`).map((file) => `${name}/${file}`)
  )
  .filter((name) => name.endsWith('.test.js'))
  // The longest first, so that none is left running alone.
  .sort((one, other) => other.includes('.property.') - one.includes('.property.'))

// The limit is for a test that hangs, and far beyond what a busy machine needs.
const options = { env: { ...process.env, TAP_TIMEOUT: '600' }, maxBuffer: Infinity }
const run = (file) =>
  new Promise((resolve) =>
    execFile(process.execPath, [file], options, (error, stdout, stderr) => resolve({ error, stdout, stderr }))
  )

async function runNext() {
  while (files.length > 0) {
    const file = `test/${files.shift()}`
    const { error, stdout, stderr } = await run(file)
    const [, total] = /^# \{ total: ([1-9]\d*)/m.exec(stdout) ?? []
    const hasPassed = !error && total !== undefined
    if (!hasPassed) console.error(stdout.replace(/^ *ok .*\n/gm, ''), stderr)
    t.ok(hasPassed, `${file}: ${total ?? 0} assertions`, { diagnostic: false })
  }
}

t.setTimeout(0)
await Promise.all(Array.from({ length: Math.min(availableParallelism(), 8) }, runNext))
