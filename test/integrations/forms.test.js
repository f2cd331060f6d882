// The recipes of docs/forms.md, each in a real form of its library.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ensureOk } from 'fastify-problem-details/client'
import { Window } from 'happy-dom'
import t from 'tap'
import { badOrder, badOrderErrors, startOrderApi } from '../support/order-api.js'
import { samplesIn } from '../support/samples.js'
import { scratchFolder } from './recipe.js'

// React and Vue look for a document when they are loaded.
const window = new Window()
const { document, Element, SVGElement, HTMLElement, navigator } = window
Object.assign(globalThis, {
  window,
  document,
  Element,
  SVGElement,
  HTMLElement,
  IS_REACT_ACT_ENVIRONMENT: true
})
globalThis.navigator ??= navigator
t.teardown(() => window.happyDOM.close())
const { act, createElement } = await import('react')
const { createRoot } = await import('react-dom/client')

const { url } = await startOrderApi(t)
const names = Object.keys(badOrderErrors)

/** Renders a component that calls the hook. `current` is the hook's latest result. */
async function render(t, useHook) {
  const hook = {}
  const root = createRoot(document.createElement('div'))
  await act(() => root.render(createElement(() => void (hook.current = useHook()))))
  t.teardown(() => act(() => root.unmount()))
  return hook
}

/** Each mounts its recipe, and gives `type(name, value)`, `submit()` and `read()`: the two inputs' errors and the form's. */
const libraries = {
  async 'react-hook-form'(t, useOrderForm, values, save) {
    const toName = (key) => key.replace('[0]', '.0')
    const hook = await render(t, () => {
      const form = useOrderForm(values, save)
      for (const name of names) form.register(toName(name))
      return { form, errors: form.formState.errors }
    })
    return {
      type: (name, value) => act(async () => hook.current.form.setValue(toName(name), value)),
      submit: () => act(() => hook.current.form.submit()),
      read() {
        const { address, items, root } = hook.current.errors
        return [address?.city?.message, items?.[0]?.price?.message, root?.server?.message]
      }
    }
  },

  async 'TanStack Form'(t, useOrderForm, values, save) {
    const { useField } = await import('@tanstack/react-form')
    const hook = await render(t, () => {
      const form = useOrderForm(values, save)
      return { form, fields: names.map((name) => useField({ form, name })) }
    })
    return {
      type: (name, value) => act(async () => hook.current.fields[names.indexOf(name)].handleChange(value)),
      submit: () => act(() => hook.current.form.handleSubmit()),
      read: () => [
        ...hook.current.fields.map(({ state }) => state.meta.errors[0]),
        hook.current.form.state.errorMap.onSubmit
      ]
    }
  },

  async Formik(t, useOrderForm, values, save) {
    const hook = await render(t, () => useOrderForm(values, save))
    return {
      type: (name, value) => act(() => hook.current.setFieldValue(name, value)),
      submit: () => act(() => hook.current.submitForm()),
      read: () => [...names.map((name) => hook.current.getFieldMeta(name).error), hook.current.status]
    }
  },

  async VeeValidate(t, useOrderForm, values, save) {
    const [{ createApp }, { useField }] = await Promise.all([import('vue'), import('vee-validate')])
    let form, fields
    const app = createApp({
      setup() {
        form = useOrderForm(values, names, save)
        fields = names.map((name) => useField(name))
        return () => null
      }
    })
    app.mount(document.createElement('div'))
    t.teardown(() => app.unmount())
    return {
      type: (name, value) => fields[names.indexOf(name)].setValue(value, false),
      submit: () => form.submit(),
      read: () => [...fields.map(({ errorMessage }) => errorMessage.value), form.summary.value || undefined]
    }
  }
}

for (const [library, mount] of Object.entries(libraries)) {
  t.test(library, async (t) => {
    const file = join(scratchFolder(t), 'recipe.js')
    writeFileSync(file, samplesIn('docs/forms.md', library)[0].code)
    const { useOrderForm } = await import(pathToFileURL(file))
    let requests = 0
    const save = (values) => {
      requests++
      const headers = { 'content-type': 'application/json' }
      return fetch(`${url}/orders`, { method: 'POST', headers, body: JSON.stringify(values) }).then(ensureOk)
    }
    const form = await mount(t, useOrderForm, structuredClone(badOrder), save)
    const submitWith = async (city) => {
      if (city) await form.type('address.city', city)
      await form.submit()
      return form.read()
    }

    t.strictSame(await submitWith(), [...Object.values(badOrderErrors).flat(), 'The order was not saved.'])
    await form.type('items[0].price', 1)
    t.strictSame(await submitWith('Rules'), [undefined, undefined, 'Too late. Expired. Too few.'])
    t.strictSame(await submitWith('Closed'), [undefined, undefined, 'The shop is closed.'])
    t.strictSame(await submitWith(), [undefined, undefined, 'The shop is closed.'], 'sent again, unchanged')
    t.strictSame(await submitWith('Oslo'), [undefined, undefined, undefined])
    t.equal(requests, 5, 'every submit reached the server')
  })
}
