// Two builds, because TypeBox's types differ between `import` and `require`.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc')

async function compile(...flags) {
  const [status] = await once(
    spawn(process.execPath, [compiler, ...flags, ...process.argv.slice(2)], { stdio: 'inherit' }),
    'exit'
  )
  if (status !== 0) process.exitCode = 1
}

rmSync('dist', { recursive: true, force: true })
const asCommonJs = ['--module', 'commonjs', '--moduleResolution', 'node10', '--esModuleInterop']
// The same source is checked once.
await Promise.all([compile(), compile(...asCommonJs, '--noCheck', '--outDir', 'dist/cjs')])
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n')
