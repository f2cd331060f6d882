import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { listen } from '../support/app.js'
import { asModule, checkExchange, samplesIn } from '../support/samples.js'

export const recipesUnder = (heading) => samplesIn('docs/integrations.md', heading)

/** Beneath this folder, so that what is written there finds its packages. */
export function scratchFolder(t) {
  const parent = join(import.meta.dirname, '.tap')
  mkdirSync(parent, { recursive: true })
  const folder = mkdtempSync(join(parent, 'app-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  return folder
}

/** Runs a recipe as the docs have it, checks the exchanges that they show, and gives its listening app. */
export async function runRecipe(t, heading, { edit = (code) => code, prepare, files } = {}) {
  const [{ code, results }] = recipesUnder(heading)
  const folder = scratchFolder(t)
  for (const [name, text] of Object.entries({ ...files, 'recipe.js': edit(asModule(code)) }))
    writeFileSync(join(folder, name), text)
  const { fastify } = await import(pathToFileURL(join(folder, 'recipe.js')))
  t.teardown(() => fastify.close())
  prepare?.(fastify)
  await listen(fastify)
  for (const { text } of results) await checkExchange(t, fastify, text)
  return fastify
}
