// Follows docs/guide.md: writes the files that its blocks give, and applies its diffs.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'

/** Each step has its `title` and its fenced `blocks`. A block that writes or changes a file has that file's `name`. */
export const steps = readFileSync('docs/guide.md', 'utf8')
  .split(/^## (?=\d)/m)
  .slice(1)
  .map((section) => ({
    title: section.split('\n')[0],
    blocks: [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, text]) => ({
      language,
      text,
      name: /^ ?(?:\/\/|<!--) (\S+)/.exec(text)?.[1]
    }))
  }))

function applyDiff(source, diff) {
  for (const hunk of diff.replace(/.*\n/, '').split(' …\n')) {
    const [before, after] = [/^\+.*\n/gm, /^-.*\n/gm].map((other) =>
      hunk.replace(other, '').replace(/^./gm, '')
    )
    const parts = source.split(before)
    if (parts.length !== 2) throw new Error(`These lines are not in the file exactly once:\n${before}`)
    source = parts.join(after)
  }
  return source
}

export function applyBlock(directory, { language, text, name }) {
  const file = join(directory, name)
  writeFileSync(file, language === 'diff' ? applyDiff(readFileSync(file, 'utf8'), text) : text)
}

export function writeFinishedProject(directory) {
  for (const block of steps.flatMap(({ blocks }) => blocks)) if (block.name) applyBlock(directory, block)
}

/** At every step, the routes must declare what they send. */
const failingOnUndeclared = {
  name: 'undeclared',
  setup: (bundler) =>
    bundler.onLoad({ filter: /app\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('\n  })', "\n...{ undeclared: 'fail' }$&"),
      loader: 'ts'
    }))
}

let starts = 0

/**
 * Runs server.ts as it stands, on a free port. `app.lines` is its log. Every start in one directory shares db.ts, which
 * takes seconds to load.
 */
export async function startServer(t, directory) {
  const options = { absWorkingDir: directory, format: 'esm', logLevel: 'silent' }
  if (readdirSync(directory).includes('db.ts'))
    await build({ ...options, entryPoints: ['db.ts'], outfile: 'db.js' })

  const server = readFileSync(join(directory, 'server.ts'), 'utf8')
    .replace('port: 3000', "port: 0, host: '127.0.0.1'")
    .replace(
      'logger: true',
      'forceCloseConnections: true, logger: { stream: { write: (line) => lines.push(line) } }'
    )
  const outfile = join(directory, `server-${starts++}.js`)
  await build({
    ...options,
    stdin: { contents: `export const lines = []\n${server}`, resolveDir: directory, loader: 'ts' },
    bundle: true,
    packages: 'external',
    external: ['./db.js'],
    plugins: [failingOnUndeclared],
    outfile
  })
  const { app, lines } = await import(pathToFileURL(outfile))
  t.teardown(() => app.close())
  return Object.assign(app, { lines })
}

/** Closes the database when the test ends. It is imported now, because by then tap has removed the directory. */
export async function closeDatabaseAfter(t, directory) {
  const { db } = await import(pathToFileURL(join(directory, 'db.js')))
  t.teardown(() => db.close())
}
