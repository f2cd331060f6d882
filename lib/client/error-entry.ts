// Reads one entry in a list of errors. Servers differ in what they call an entry's sentence and its field.
import { formatKey, parsePointer } from '../data/paths.js'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** `reason` and `title` come last, because beside a message they are a code or a heading. */
const sentenceNames = ['detail', 'message', 'msg', 'defaultMessage', 'reason', 'title']

const fieldNames = ['parameter', 'header', 'field', 'propertyPath', 'path', 'param']

/** A location starts with the part of the request, as in `body.email`. A form's keys do not. */
const requestPart = /^(?:body|query|path|header|cookie)(?:\.|$|(?=\[))/

export function readEntry(entry: unknown): [field: string, messages: unknown] {
  if (!isRecord(entry)) return ['', asText(entry)]
  const sentence = sentenceNames.map((name) => entry[name]).find(asText) ?? entry.detail
  // JSON:API keeps the pointer or the parameter under `source`.
  return [readField(entry) ?? readField(asRecord(entry.source)) ?? '', sentence]
}

function readField(entry: UnknownRecord): string | undefined {
  const { pointer, loc, location, name, reason } = entry
  if (typeof pointer === 'string') return readPointer(pointer)
  return (
    fieldNames.map((member) => toKey(entry[member])).find(asText) ??
    toKey(loc ?? location)?.replace(requestPart, '') ??
    // Without a `reason`, a `name` is usually that of an error's class.
    (reason ? toKey(name) : undefined)
  )
}

/** A field is given as a key, as a JSON Pointer, or as a list of steps. */
function toKey(field: unknown): string | undefined {
  if (typeof field === 'string') return /^#?\//.test(field) ? readPointer(field) : field
  const isPath = Array.isArray(field) && field.every(isStep)
  return isPath ? formatKey(field) : undefined
}

function isStep(step: unknown): step is string | number {
  return typeof step === 'string' || typeof step === 'number'
}

function readPointer(pointer: string): string {
  let decoded = pointer
  try {
    if (pointer.startsWith('#')) decoded = decodeURIComponent(pointer)
  } catch {
    // Some servers do not percent-encode.
  }
  return formatKey(
    parsePointer(decoded).map((step) => (/^(?:0|[1-9]\d{0,8})$/.test(step) ? Number(step) : step))
  )
}
