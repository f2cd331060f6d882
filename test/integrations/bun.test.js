import { join } from 'node:path'
import t from 'tap'
import { runScript } from '../support/child.js'

// Install scripts are off here, so the binary stays in its platform's package.
const platform = `${process.platform.replace('win32', 'windows')}-${process.arch.replace('arm64', 'aarch64')}`
const bun = join(import.meta.dirname, `node_modules/@oven/bun-${platform}/bin/bun`)

t.test('under Bun, failures are problems and a bug’s words stay in the log', async (t) => {
  t.strictSame(JSON.parse(await runScript(join(import.meta.dirname, 'bun-app.js'), [], bun)), {
    isBun: true,
    answers: {
      success: '200',
      helper: '404 No such order',
      crash: '500',
      bug: '404',
      range: '404',
      stampedBug: '404',
      ownError: '404 No such order',
      ownTypeError: '404 Give a SKU',
      invalid: '400 a,b',
      unknown: '404 No route matches GET /unknown.'
    }
  })
})
