// Reads AJV's errors, for JSON Schema and for JTD, and those of typebox 1.x, which have the same form.
import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { hasMessage } from '../messages/index.js'
import { readPointerPath } from './issue-paths.js'
import type { Reader } from './reader.js'
import { tidyFindings } from './tidy.js'

/** The params that name the property that an error is really about. */
const propertyParams = [
  'missingProperty',
  'additionalProperty',
  'unevaluatedProperty',
  'propertyName',
  'tag',
  'requiredProperties',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames'
]

/** How the stock messages of the standard keywords start. */
const stockOpening = /^(?:must |should |property names? |(?:boolean )?schema is false$|(?:value of )?tag ")/

export const ajvReader: Reader = {
  recognises: ({ instancePath }) => typeof instancePath === 'string',
  readPath: ({ instancePath }, data) => readPointerPath(instancePath as string, data),

  // The message of a custom keyword is the rest of a sentence about the field, so it goes on as the `predicate`.
  readText({ entry, message }) {
    const keyword = readKeyword(entry)
    const isOwn = hasMessage(keyword) ? !stockOpening.test(message) : wrapsErrors(entry)
    return isOwn ? message : undefined
  },

  *translate({ entry, message, path, data, readInner }, text) {
    const [keyword, params] = [readKeyword(entry), asRecord(entry.params)]
    // These only repeat another error in the list: that of the `then` or `else`, or that of `propertyNames`.
    if (keyword === 'if' || entry.propertyName !== undefined) return
    const inner = wrapsErrors(entry) && readInner(params.errors as unknown[], [])
    if (inner) {
      for (const finding of tidyFindings(inner, data)) yield Object.assign(finding, { text })
      return
    }

    const finding = { path, keyword, params, text, predicate: asText(message) }
    const named = propertyParams
      .map((name) => params[name])
      .find((names) => typeof names === 'string' || Array.isArray(names))
    // In JTD, the path of an unknown property already ends with its name.
    if (named === undefined || params.error === 'additional') yield finding
    else
      for (const name of Array.isArray(named) ? named : [named])
        yield { ...finding, path: [...path, String(name)] }
  }
}

/** ajv-errors gives one error with the app's message, which holds the errors that it stands for. */
function wrapsErrors({ keyword, params }: UnknownRecord): boolean {
  return keyword === 'errorMessage' && Array.isArray(asRecord(params).errors)
}

function readKeyword(entry: UnknownRecord): string {
  const [keyword, params] = [asText(entry.keyword) ?? 'custom', asRecord(entry.params)]
  if (keyword === 'boolean') return 'false schema'
  // JTD has one keyword for each form of schema, and only the params say what is wrong.
  if (!/^(?:properties|optionalProperties|elements|values|discriminator)$/.test(keyword)) return keyword
  if (params.missingProperty !== undefined) return 'required'
  if (params.additionalProperty !== undefined) return 'additionalProperties'
  return params.type === undefined ? keyword : 'type'
}
