import { ensureOk, formErrors, problemOf } from 'fastify-problem-details/client'
import { toPlainNumber } from './numbers.js'
import { OutOfStock } from './problems.js'
import { textsFor } from './texts.js'

const form = document.querySelector('form')
const inputs = [...form.querySelectorAll('input')]
const language = document.querySelector('#language')
const summary = document.querySelector('#outcome')
const texts = () => textsFor(language.value)

/**
 * How the last action ended. `describe()` gives its `message` in the chosen language, and `fields` if it failed.
 * `translate()` asks the server for its field errors in that language.
 */
let outcome = { describe: () => ({}) }
let isBusy = false

const offered = [...language.options].map(({ value }) => value)
const preferred = navigator.languages.map((tag) => tag.split('-')[0])
language.value = preferred.find((tag) => offered.includes(tag)) ?? 'en'
showLanguage()
language.addEventListener('change', showLanguage)

form.addEventListener('submit', (event) => {
  event.preventDefault()
  // A second press would send the form that the first has just emptied.
  if (!outcome.isSaved || inputs.some(({ value }) => value)) run(save)
})

// A double click orders once.
document.querySelector('#order').addEventListener('click', ({ detail: clicks }) => clicks < 2 && run(order))

async function save() {
  // Blank inputs are sent as they are, and the server calls them missing.
  const { id, ...product } = Object.fromEntries(inputs.map((input) => [input.name, readInput(input)]))
  const idPath = id && `/${encodeURIComponent(id)}`
  try {
    const saved = await (await send(id ? 'PUT' : 'POST', `products${idPath}`, product)).json()
    form.reset()
    return { isSaved: true, describe: () => ({ message: texts().saved(saved) }) }
  } catch (error) {
    const problem = problemOf(error)
    if (problem?.status === 404)
      return { describe: () => ({ message: texts().correct, fields: { id: [texts().unknownId] } }) }
    // The field errors are asked for at a route that only checks, as a change of language must never save.
    const translate = () => send('POST', `product-checks${idPath}`, product)
    return { describe: () => describeFailure(problem), translate: problem?.errors && translate }
  }
}

async function order() {
  try {
    await send('POST', 'orders', { sku: 'MUG-1', quantity: 5 })
    return { describe: () => ({ message: texts().ordered }) }
  } catch (error) {
    const problem = problemOf(error)
    if (OutOfStock.is(problem)) return { describe: () => failure(texts().soldOut(problem)) }
    return { describe: () => (problem?.status === 404 ? failure(texts().noMug) : describeFailure(problem)) }
  }
}

function readInput({ value, inputMode }) {
  return inputMode ? toPlainNumber(value.trim(), language.value) : value.trim()
}

function send(method, path, body) {
  return fetch(`/form/${path}`, {
    method,
    headers: { 'content-type': 'application/json', 'accept-language': language.value },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(15_000)
  }).then(ensureOk)
}

const failure = (message, fields = {}) => ({ message, fields })

function describeFailure(problem) {
  if (!problem) return failure(texts().offline)
  if (problem.status >= 500) return failure(`${texts().ourFault} ${problem.traceId ?? ''}`)
  const { fields, form: others } = formErrors(problem, (key) => inputs.some(({ name }) => name === key))
  return failure([problem.errors ? texts().correct : texts().refused, ...others].join(' '), fields)
}

async function run(action) {
  // The buttons are not disabled meanwhile, because a disabled button loses the focus.
  if (isBusy) return
  isBusy = true
  summary.textContent = ''
  const asked = language.value
  outcome = await action()
  isBusy = false
  showOutcome()
  const invalid = form.querySelector('[aria-invalid="true"]')
  const place = invalid?.closest('.field') ?? summary
  invalid?.focus({ preventScroll: true })
  place.scrollIntoView({ block: 'nearest' })
  if (language.value !== asked) await translateOutcome()
}

function showOutcome() {
  const { message = '', fields } = outcome.describe()
  summary.textContent = message
  summary.className = fields ? 'failed' : ''
  for (const input of inputs) {
    const messages = fields?.[input.name] ?? []
    input.setAttribute('aria-invalid', messages.length > 0)
    document.getElementById(`${input.name}-error`).textContent = messages.join(' ')
  }
}

function showLanguage() {
  document.documentElement.lang = language.value
  document.title = texts().title
  language.setAttribute('aria-label', texts().language)
  for (const element of document.querySelectorAll('[data-text]'))
    element.textContent = texts()[element.dataset.text]
  showOutcome()
  translateOutcome()
}

/** If the server gives no field errors this time, or the user has moved on, the messages stay as they are. */
async function translateOutcome() {
  const [shown, asked] = [outcome, language.value]
  const problem = await shown.translate?.().catch(problemOf)
  if (!problem?.errors || shown !== outcome || asked !== language.value) return
  outcome.describe = () => describeFailure(problem)
  showOutcome()
}
