import multipart, { ajvFilePlugin } from '@fastify/multipart'
import t from 'tap'
import { de } from 'fastify-problem-details/locales'
import { buildApp, problemOf } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, integer, object, text } from '../support/validation.js'

async function errorsFor(t, attachFieldsToBody, body, entries, options = {}) {
  const app = await buildApp(t, options, {
    ajv: { plugins: [ajvFilePlugin], customOptions: { strictTypes: false } }
  })
  await app.register(multipart, { attachFieldsToBody })
  const payload = new FormData()
  for (const entry of entries) payload.append(...entry)
  app.post('/', { schema: { body } }, () => 'ok')
  return problemOf(t, await app.inject({ method: 'POST', url: '/', payload }), 400).errors
}

const field = (value, rest) => allRequired({ value }, rest)
const file = ['photo', new Blob(['x'], { type: 'text/plain' })]

t.test('a form’s fields are keyed and named as the form names them, in both modes', async (t) => {
  const schemaOf = (wrap) =>
    allRequired({
      title: wrap(text({ minLength: 3 })),
      count: wrap(integer()),
      tags: { type: 'array', items: wrap(text({ maxLength: 1 })) },
      photo: {},
      one: {},
      two: {}
    })
  const entries = [['title', 'x'], ['count', '5'], ['tags', 'a'], ['tags', 'bb'], file]
  for (const [mode, wrap] of [
    [true, field],
    ['keyValues', (schema) => schema]
  ]) {
    t.strictSame(
      await errorsFor(t, mode, schemaOf(wrap), entries),
      {
        one: ['The one field is required.'],
        two: ['The two field is required.'],
        title: ['The title field must be at least 3 characters long.'],
        'tags[1]': ['Item 2 of the tags field must be at most 1 character long.']
      },
      label(mode)
    )
  }
})

t.test('a file’s faults are the field’s, and a good file has none', async (t) => {
  const errors = (properties, ...entries) => errorsFor(t, true, allRequired(properties), entries)
  t.strictSame(await errors({ photo: { isFile: true }, other: {} }, file), {
    other: ['The other field is required.']
  })
  t.strictSame(await errors({ photo: { isFile: true } }, ['photo', 'x']), {
    photo: ['The photo field should be a file.']
  })
  t.strictSame(await errors({ photo: field(text(), { title: 'Caption' }) }, file), {
    photo: ['The Caption field is not valid.']
  })
  t.strictSame(await errors({ photo: object({ mimetype: { const: 'image/png' } }) }, file), {
    photo: ['The photo mimetype field must be "image/png".']
  })
})

t.test('under a locale, text in the place of a file asks for a file', async (t) => {
  for (const schemaOf of [object, allRequired]) {
    const body = schemaOf({ photo: { isFile: true } })
    const errors = await errorsFor(t, true, body, [['photo', 'undefined']], { locales: [de] })
    t.strictSame(errors, { photo: [de.file] }, schemaOf.name)
  }
})

t.test('a form that is never attached was not read, and an empty one lacks its fields', async (t) => {
  const body = allRequired({ title: {} })
  t.match((await errorsFor(t, false, body, [['title', 'x']]))[''], [/form was not read/])
  t.strictSame(await errorsFor(t, true, body, []), { title: ['The title field is required.'] })
})

t.test('a form of many fields, each of which holds the form, is copied once', async (t) => {
  const body = object({ title: { allOf: [field(text({ minLength: 3 }))] } })
  const others = Array.from({ length: 500 }, (_, index) => [`other${index}`, 'x'])
  t.strictSame(await errorsFor(t, true, body, [['title', 'x'], ...others]), {
    title: ['The title field must be at least 3 characters long.']
  })
})
