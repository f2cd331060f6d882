import { ensureOk, formErrors, ProblemResponseError } from 'fastify-problem-details/client'
import { OutOfStock } from './problems.js'
import { textsFor } from './texts.js'

const form = document.querySelector('form')
const inputs = [...form.querySelectorAll('input')]
const language = document.querySelector('#language')
const outcome = document.querySelector('#outcome')
const texts = () => textsFor(language.value)

function showLanguage() {
  document.documentElement.lang = language.value
  document.title = texts().title
  for (const element of document.querySelectorAll('[data-text]'))
    element.textContent = texts()[element.dataset.text]
  show('')
}

const offered = [...language.options].map(({ value }) => value)
const preferred = navigator.languages.map((tag) => tag.split('-')[0])
language.value = preferred.find((tag) => offered.includes(tag)) ?? 'en'
showLanguage()
language.addEventListener('change', showLanguage)

form.addEventListener('submit', (event) => {
  event.preventDefault()
  run(event.submitter, async () => {
    // Blank inputs are sent as they are, and the server calls them missing. It reads numbers from text itself.
    const { id, ...product } = Object.fromEntries(inputs.map(({ name, value }) => [name, value.trim()]))
    const saved = await send(
      id ? 'PUT' : 'POST',
      id ? `products/${encodeURIComponent(id)}` : 'products',
      product
    )
    form.reset()
    return texts().saved(saved)
  })
})

document.querySelector('#order').addEventListener('click', ({ target }) =>
  run(target, async () => {
    await send('POST', 'orders', { sku: 'MUG-1', quantity: 5 })
    return texts().ordered
  })
)

async function send(method, path, body) {
  const headers = { 'content-type': 'application/json', 'accept-language': language.value }
  const response = await fetch(`/form/${path}`, { method, headers, body: JSON.stringify(body) }).then(
    ensureOk
  )
  return response.json()
}

async function run(button, action) {
  button.disabled = true
  show('')
  try {
    show(await action())
  } catch (error) {
    if (error instanceof ProblemResponseError) showProblem(error.problem)
    else show(texts().offline, {})
  } finally {
    button.disabled = false
  }
}

function showProblem(problem) {
  const { fields, form: summary } = formErrors(problem, (key) => inputs.some(({ name }) => name === key))
  if (OutOfStock.is(problem)) show(texts().soldOut(problem), {})
  else if (problem.errors) show([texts().correct, ...summary].join(' '), fields)
  else if (problem.status === 404) show(texts().unknownId, {})
  else if (problem.status < 500) show(summary.join(' '), {})
  else show(`${texts().ourFault} ${problem.traceId ?? ''}`, {})
}

/** `errors` is given for a failure, even one that concerns no field. */
function show(message, errors) {
  outcome.textContent = message
  outcome.className = errors ? 'failed' : ''
  for (const input of inputs) {
    const messages = errors?.[input.name] ?? []
    input.setAttribute('aria-invalid', messages.length > 0)
    document.getElementById(`${input.name}-error`).textContent = messages.join(' ')
  }
  if (message) outcome.scrollIntoView({ block: 'nearest' })
  form.querySelector('[aria-invalid="true"]')?.focus()
}
