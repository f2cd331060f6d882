import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { transform } from 'esbuild'
import { listen } from '../support/app.js'
import { asModule, checkExchange, samplesIn } from '../support/samples.js'

export const recipesUnder = (heading, page = 'docs/integrations.md') => samplesIn(page, heading)

/** Beneath this folder, so that what is written there finds its packages. */
export function scratchFolder(t) {
  const parent = join(import.meta.dirname, '.tap')
  mkdirSync(parent, { recursive: true })
  const folder = mkdtempSync(join(parent, 'app-'))
  t.teardown(() => rmSync(folder, { recursive: true }))
  return folder
}

/** Runs a recipe as the docs have it, checks the exchanges that they show, and gives its listening app. */
export async function runRecipe(
  t,
  heading,
  { page, edit = (code) => code, prepare, files, showsResults = true } = {}
) {
  const [{ code, language, results }] = recipesUnder(heading, page)
  const recipe = await transform(edit(asModule(code)), { loader: language })
  const folder = scratchFolder(t)
  for (const [name, text] of Object.entries({ ...files, 'recipe.js': recipe.code }))
    writeFileSync(join(folder, name), text)
  const { fastify } = await import(pathToFileURL(join(folder, 'recipe.js')))
  t.teardown(() => fastify.close())
  prepare?.(fastify)
  await listen(fastify)
  for (const { text } of showsResults ? results : []) await checkExchange(t, fastify, text)
  return fastify
}
