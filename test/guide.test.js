import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import t from 'tap'
import { applyBlock, closeDatabaseAfter, startServer, steps } from './support/guide.js'
import { checkExchange, matchesSample } from './support/samples.js'

const testCommand = 'npx tsx --test '

// The last step's form runs in test/browser, and test/types compiles the finished project.
t.test('each step of the guide does what it says', async (t) => {
  const directory = t.testdir()
  t.equal(steps.length, 10)

  for (const { title, blocks } of steps) {
    await t.test(title, async (t) => {
      t.ok(
        blocks.some(({ language, text }) => language === 'http' || text.startsWith(testCommand)),
        'it shows a result'
      )
      let app
      for (const block of blocks) {
        const { language, text, name } = block
        if (name) {
          applyBlock(directory, block)
          app = undefined
        } else if (language === 'http') {
          await checkExchange(t, (app ??= await startServer(t, directory)), text)
        } else if (language === 'text') {
          t.ok(
            app.lines.some((line) => matchesSample(line, text)),
            'the log has the line',
            { lines: app.lines }
          )
        } else if (text.startsWith(testCommand)) {
          const flags = ['--import', 'tsx', '--test-reporter=tap', text.trim().split(' ').at(-1)]
          const { stdout } = await promisify(execFile)(process.execPath, flags, { cwd: directory })
          t.match(stdout, /# pass 1\n# fail 0/)
        }
      }
    })
  }
  await closeDatabaseAfter(t, directory)
})
