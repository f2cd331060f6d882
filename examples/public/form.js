import { ensureOk, fieldErrors, ProblemResponseError } from 'fastify-problem-details/client'

const form = document.querySelector('form')
const inputs = [...form.querySelectorAll('input')]
const button = form.querySelector('button')
const outcome = document.querySelector('#outcome')

form.addEventListener('submit', async (event) => {
  event.preventDefault()
  button.disabled = true
  show('')
  try {
    const product = await save()
    form.reset()
    show(`Saved “${product.name}” as product ${product.id}.`)
  } catch (error) {
    if (error instanceof ProblemResponseError) showProblem(error.problem)
    else show('The server could not be reached. Check your connection and try again.', {})
  } finally {
    button.disabled = false
  }
})

async function save() {
  // Empty inputs are left out, so that the server calls them missing. It reads numbers from text itself.
  const filled = inputs.map(({ name, value }) => [name, value.trim()]).filter(([, value]) => value)
  const { id, ...product } = Object.fromEntries(filled)
  const response = await fetch(id ? `/api/products/${encodeURIComponent(id)}` : '/api/products', {
    method: id ? 'PUT' : 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(product)
  }).then(ensureOk)
  return response.json()
}

function showProblem(problem) {
  const errors = fieldErrors(problem)
  if (problem.errors) show(['Please correct the marked fields.', ...(errors[''] ?? [])].join(' '), errors)
  else if (problem.status === 404) show('No product has this ID. Clear it to add a new product.', {})
  else if (problem.status < 500) show(problem.detail ?? problem.title, {})
  else show(`Something went wrong on our side.${problem.traceId ? ` Trace ID: ${problem.traceId}` : ''}`, {})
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
