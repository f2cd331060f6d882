// What `problemOf` and its neighbours must make of any HTTP client's outcome.
import { fieldErrors, formErrors, problemOf, readProblem } from 'fastify-problem-details/client'
import { badOrder, badOrderErrors, foreignAnswers, goodOrder } from './order-api.js'

/** `send(method, path, body)` returns or throws whatever the client does. */
export async function checkClient(
  t,
  url,
  send,
  { hasSocket = true, foreign = Object.keys(foreignAnswers) } = {}
) {
  const outcomeOf = (...request) => send(...request).catch((error) => error)

  const refused = await outcomeOf('POST', '/orders', badOrder)
  t.hasStrict(problemOf(refused), { status: 400, title: 'One or more validation errors occurred.' })
  t.match(problemOf(refused).traceId, /./)
  t.strictSame(fieldErrors(refused), badOrderErrors)
  t.strictSame(formErrors(refused), { fields: badOrderErrors, form: [] })
  t.strictSame(await readProblem(refused), problemOf(refused))

  t.equal(problemOf(await outcomeOf('POST', '/orders', goodOrder)), undefined, 'a success')
  if (hasSocket) t.equal(problemOf(await outcomeOf('GET', '/lost')), undefined, 'no response')

  for (const name of foreign) {
    const expected = await readProblem(await fetch(`${url}/foreign/${name}`))
    t.strictSame(problemOf(await outcomeOf('GET', `/foreign/${name}`)), expected, name)
  }
}
