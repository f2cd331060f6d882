import { buildApp } from './app.js'

export const object = (properties, rest) => ({ type: 'object', properties, ...rest })
export const allRequired = (properties, rest) =>
  object(properties, { required: Object.keys(properties), ...rest })
export const text = (rest) => ({ type: 'string', ...rest })
export const integer = (rest) => ({ type: 'integer', ...rest })

export const post = (app, body, url = '/', headers) =>
  app.inject({
    method: 'POST',
    url,
    payload: JSON.stringify(body),
    headers: { 'content-type': 'application/json', ...headers }
  })

/** The `errors` that a body gets from a route with this schema. */
export async function errorsFor(t, schema, body, { ajv, options, prepare } = {}) {
  const app = await buildApp(t, options, {
    ajv: { ...ajv, customOptions: { strictTypes: false, strictTuples: false, ...ajv?.customOptions } }
  })
  prepare?.(app)
  app.post('/', { schema: { body: schema } }, async () => ({ errors: 'accepted' }))
  const { errors } = (await post(app, body)).json()
  const faults = app.lines.filter(({ level }) => level >= 40)
  if (faults.length > 0) t.fail('nothing is logged as a fault', { faults })
  return errors
}
