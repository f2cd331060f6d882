// The one way in for other libraries' errors. It bounds how much of them is read, and guards the readers.
import type { Path } from '../data/paths.js'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { canDescribe } from '../messages/index.js'
import type { Finding, Inspection } from '../problem/finding.js'
import { ajvReader } from './ajv.js'
import { arkTypeReader } from './arktype.js'
import { maxDepth } from './issue-paths.js'
import { joiReader } from './joi.js'
import type { Issue, Reader } from './reader.js'
import { standardReader } from './standard.js'
import { takeEntries, tidyFindings } from './tidy.js'
import { typeboxReader } from './typebox.js'
import { valibotReader } from './valibot.js'
import { yupReader } from './yup.js'
import { zodProviderReader } from './zod-provider.js'
import { zodReader } from './zod.js'

/** The first reader that recognises an entry reads it. `standardReader` takes the rest. */
const readers = [
  arkTypeReader,
  zodProviderReader,
  zodReader,
  typeboxReader,
  ajvReader,
  joiReader,
  yupReader,
  valibotReader
]

/**
 * Reading is paid for in characters: those of each message and each path, and a fixed price for each finding and each
 * step. A client can make one key as long as the body, and every issue beneath that key repeats it. Such a key is paid
 * for and not cut, because readers look values up by their paths.
 */
const prices = { finding: 100, step: 10 }
const allowancePerEntry = 1000

/** How deep issues may lie inside issues, as those of a recursive union do. */
const maxNesting = 64

/**
 * Reads at most `maxEntries` of a library's errors. It never throws. `data` is the value that was validated, or
 * `undefined` if that is not known.
 */
export function readEntries(entries: unknown[], data: unknown, maxEntries: number): Inspection {
  const door = new Door(data, maxEntries * allowancePerEntry)
  const findings = door.readList(takeEntries(entries, maxEntries), [], 0)
  return {
    findings: tidyFindings(findings, data),
    isComplete: door.isComplete && entries.length <= maxEntries
  }
}

class Door {
  isComplete = true
  readonly #data: unknown
  #allowance: number
  /** A union passes the findings of its branches on. Those have been paid for and checked already. */
  readonly #admitted = new Set<Finding>()

  constructor(data: unknown, allowance: number) {
    this.#data = data
    this.#allowance = allowance
  }

  readList(entries: unknown[], base: Path, nesting: number): Finding[] {
    const findings: Finding[] = []
    for (let index = 0; index < entries.length && this.#hasRoom(nesting); index++)
      for (const finding of this.#readEntry(entries[index], base, nesting)) findings.push(finding)
    return findings
  }

  #hasRoom(nesting: number): boolean {
    const hasRoom = this.#allowance > 0 && nesting <= maxNesting
    if (!hasRoom) this.isComplete = false
    return hasRoom
  }

  /** If any step throws, the entry gets the general message, at as much of its path as is known by then. */
  #readEntry(given: unknown, base: Path, nesting: number): Finding[] {
    let path = base
    let text: string | undefined
    try {
      const entry: UnknownRecord = isRecord(given) ? given : { message: given }
      const reader: Reader = readers.find((one) => one.recognises(entry)) ?? standardReader
      const message = asText(entry.message) ?? ''
      const wholePath = [...base, ...reader.readPath(entry, this.#data)]
      path = wholePath.slice(0, maxDepth)
      this.#allowance -= message.length + priceOf(path)

      const readInner: Issue['readInner'] = (inner, start) =>
        this.#hasRoom(nesting + 1) ? this.readList(inner, start, nesting + 1) : undefined
      const issue: Issue = { entry, message, path, data: this.#data, readInner }
      text = asText(reader.readText(issue))
      // The failed check is about a value further in, so it would be false of this one.
      if (wholePath.length > maxDepth) return [createGeneralFinding(path, text)]
      return this.#admit(reader.translate(issue, text), nesting)
    } catch {
      this.#allowance -= prices.finding
      return [createGeneralFinding(path, text)]
    }
  }

  /** The entry's price covers its first finding. An entry has more if it names several properties. */
  #admit(translated: Iterable<Finding>, nesting: number): Finding[] {
    const findings: Finding[] = []
    for (const given of translated) {
      const isNew = !this.#admitted.has(given)
      if (isNew && findings.length > 0) {
        if (!this.#hasRoom(nesting)) break
        this.#allowance -= priceOf(given.path) + (given.text?.length ?? 0)
      }
      const finding = isNew ? checkFacts(given) : given
      this.#admitted.add(finding)
      findings.push(finding)
    }
    return findings
  }
}

function priceOf(path: Path): number {
  return path.reduce<number>((sum, step) => sum + prices.step + String(step).length, prices.finding)
}

/** The finding, or a general one if a fact that its message needs is missing or of the wrong type. */
function checkFacts(given: Finding): Finding {
  const finding = { ...given, params: { ...asRecord(given.params) } }
  return canDescribe(finding) ? finding : createGeneralFinding(finding.path, finding.text, finding.keyword)
}

function createGeneralFinding(path: Path, text: string | undefined, keyword = 'custom'): Finding {
  return { path, keyword, params: {}, text, message: { key: 'invalid', facts: {} } }
}
