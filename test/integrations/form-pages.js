// One order form, written with each library as its users write it, and rendered into a document.
import { Window } from 'happy-dom'

// React and Vue look for a document when they are loaded.
export const window = new Window()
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
const { act, createElement: element } = await import('react')
const { createRoot } = await import('react-dom/client')
const hookForm = await import('react-hook-form')
const formik = await import('formik')
const vue = await import('vue')
const vee = await import('vee-validate')

/** The inputs on the page. That for `coupon` goes away when the user picks up the order. */
const inputsFor = ({ shipping }) => [
  ...['start', 'end', 'shipping', 'tags', 'delivery', 'address.city', 'items[0].price'],
  ...(shipping === 'pickup' ? [] : ['coupon'])
]

const messageProps = (key) => ({ key: `${key} message`, 'data-message': key })
const message = (key, text) => element('p', messageProps(key), text)

async function renderReact(t, container, Page) {
  const root = createRoot(container)
  await act(() => root.render(element(Page)))
  t.teardown(() => act(() => root.unmount()))
}

/** `create` makes a field in the way that the library offers, and gives its error and a setter. */
const veePage = (create) =>
  async function (t, container, useOrderForm, values, save) {
    let form
    const setters = {}
    const Field = {
      props: ['name'],
      setup({ name }) {
        const { readError, set } = create(form, name)
        setters[name] = set
        return () => vue.h('p', messageProps(name), readError())
      }
    }
    const app = vue.createApp({
      setup() {
        form = useOrderForm(values, save, (key) => inputsFor(form.values).includes(key))
        return () => [
          vue.h('p', messageProps('form'), form.summary.value),
          ...inputsFor(form.values).map((name) => vue.h(Field, { name, key: name }))
        ]
      }
    })
    app.mount(container)
    t.teardown(() => app.unmount())
    // VeeValidate delays its validation by 5 ms.
    const settle = () => new Promise((resolve) => setTimeout(resolve, 20))
    return {
      enter: async (key, value) => settle(setters[key](value)),
      submit: () => form.submit().then(settle)
    }
  }

/**
 * Each `mount` renders the form around the recipe under `heading`, and gives `enter(key, value)` and `submit()`. Every
 * message is rendered in an element whose `data-message` is the input's key, or `form`.
 */
export const pages = {
  'react-hook-form': {
    heading: 'react-hook-form',
    async mount(t, container, useOrderForm, values, save) {
      const toName = (key) => key.replace('[0]', '.0')
      let form
      const createInput = (name) =>
        ['delivery', 'shipping', 'tags'].includes(name)
          ? element(hookForm.Controller, { key: name, name, control: form.control, render: () => null })
          : element('input', { key: name, ...form.register(name) })
      await renderReact(t, container, () => {
        form = useOrderForm(values, save)
        // With `rules`, the list is registered as an input is.
        hookForm.useFieldArray({ control: form.control, name: 'items', rules: { required: true } })
        const { errors } = form.formState
        return [
          message('form', errors.root?.server?.message),
          ...inputsFor(form.watch()).flatMap((key) => [
            createInput(toName(key)),
            message(key, hookForm.get(errors, toName(key))?.message)
          ])
        ]
      })
      return {
        enter: (key, value) => act(async () => form.setValue(toName(key), value, { shouldValidate: true })),
        submit: () => act(() => form.submit())
      }
    }
  },

  'TanStack Form': {
    heading: 'TanStack Form',
    async mount(t, container, useOrderForm, values, save) {
      let form
      const fields = {}
      const createField = (name) =>
        element(form.orderForm.Field, { key: name, name }, (field) => {
          fields[name] = field
          return message(name, field.state.meta.errors.join(' '))
        })
      await renderReact(t, container, () => {
        form = useOrderForm(values, save)
        return element(form.orderForm.Subscribe, null, (state) => [
          message('form', state.errorMap.onSubmit),
          ...inputsFor(state.values).map(createField)
        ])
      })
      return {
        enter: (key, value) =>
          act(async () => {
            fields[key].handleChange(value)
            fields[key].handleBlur()
          }),
        submit: () => act(() => form.submit())
      }
    }
  },

  Formik: {
    heading: 'Formik',
    async mount(t, container, useOrderForm, values, save) {
      let form
      await renderReact(t, container, () => {
        form = useOrderForm(values, save, (key) => inputsFor(form.values).includes(key))
        return element(formik.FormikProvider, { value: form }, [
          message('form', form.status),
          ...inputsFor(form.values).map((name) => message(name, element(formik.ErrorMessage, { name })))
        ])
      })
      return {
        async enter(key, value) {
          await act(async () => form.setFieldValue(key, value))
          await act(async () => form.setFieldTouched(key))
        },
        submit: () => act(() => form.submitForm())
      }
    }
  },

  'VeeValidate with useField': {
    heading: 'VeeValidate',
    mount: veePage((form, name) => {
      const { errorMessage, handleChange } = vee.useField(name)
      return { readError: () => errorMessage.value, set: handleChange }
    })
  },

  'VeeValidate with defineField': {
    heading: 'VeeValidate',
    mount: veePage((form, name) => {
      const [model] = form.defineField(name)
      return { readError: () => form.errors.value[name], set: (value) => (model.value = value) }
    })
  }
}
