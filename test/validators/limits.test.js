import t from 'tap'
import { runScript } from '../support/child.js'

t.test('many issues beneath one long key fit into a small heap', async (t) => {
  t.equal(
    await runScript('--max-old-space-size=256', ['test/validators/fixtures/refuse-long-keys.js']),
    '/zod 400\n/valibot 400\n/fromIssues 400\n/fromIssues 400\n'
  )
})
