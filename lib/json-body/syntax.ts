// Finds where a text stops being JSON. V8 gives no position for most faults, and quotes the text; the libraries
// that give one recurse, so a deep body overflows their stack.
import type { JsonFault } from '../messages/index.js'

export interface SyntaxFault {
  offset: number
  cause: JsonFault
}

const space = /[ \t\n\r]*/y
const scalar = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y
// eslint-disable-next-line no-control-regex
const plainText = /[^"\\\x00-\x1f]*/y
const escape = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y

/** What a character that is not expected most likely starts. */
const causes: [RegExp, JsonFault][] = [
  [/$/y, 'end'],
  [/\/[/*]|#/y, 'comment'],
  [/```|~~~/y, 'fence'],
  [/['“”„‘’]/y, 'quotes']
]
const valueCauses: typeof causes = [...causes, [/[+-]?(?:NaN|Infinity|[\d.])|-/y, 'number']]
const nameCauses: typeof causes = [...causes, [/[\p{L}_$]/uy, 'quotes']]

class Scanner {
  offset = 0

  constructor(readonly text: string) {}

  takes(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset
    const matches = pattern.test(this.text)
    if (matches) this.offset = pattern.lastIndex
    return matches
  }

  /** Passes white space, and then the character if it is there. */
  takesCharacter(character: string): boolean {
    this.takes(space)
    return this.text[this.offset] === character && ++this.offset > 0
  }

  fault(known: typeof causes, otherwise: JsonFault = 'other'): SyntaxFault {
    const { offset } = this
    return { offset, cause: known.find(([pattern]) => this.takes(pattern))?.[1] ?? otherwise }
  }

  /** After the opening quote. */
  restOfString(): SyntaxFault | undefined {
    do this.takes(plainText)
    while (this.takes(escape))
    const next = this.text[this.offset]
    if (next === '"') return void this.offset++
    return { offset: this.offset, cause: next === undefined ? 'end' : next === '\\' ? 'escape' : 'control' }
  }

  name(): SyntaxFault | undefined {
    if (!this.takesCharacter('"')) return this.fault(nameCauses)
    return this.restOfString() ?? (this.takesCharacter(':') ? undefined : this.fault(causes))
  }
}

/** In one pass. `undefined` for valid JSON. */
export function syntaxFaultIn(text: string): SyntaxFault | undefined {
  const scanner = new Scanner(text)
  const closers: string[] = []
  for (;;) {
    let fault = closers.at(-1) === '}' ? scanner.name() : undefined
    if (fault) return fault

    const closer = scanner.takesCharacter('{') ? '}' : scanner.takesCharacter('[') ? ']' : undefined
    if (closer && !scanner.takesCharacter(closer)) {
      closers.push(closer)
      continue
    }
    if (!closer && scanner.takesCharacter('"')) fault = scanner.restOfString()
    else if (!closer && !scanner.takes(scalar)) fault = scanner.fault(valueCauses)
    if (fault) return fault

    while (closers.length > 0 && scanner.takesCharacter(closers.at(-1) as string)) closers.pop()
    const open = closers.at(-1)
    scanner.takes(space)
    const { offset } = scanner
    if (!open) return offset === text.length ? undefined : scanner.fault(causes, 'extra')
    if (!scanner.takesCharacter(',')) return scanner.fault(causes)
    if (scanner.takesCharacter(open)) return { offset, cause: 'trailingComma' }
  }
}

/** As an editor counts: from 1, and in characters. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  let [line, column] = [1, 1]
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index)
    if (code === 10 || (code === 13 && text[index + 1] !== '\n')) [line, column] = [line + 1, 1]
    else if (code < 0xdc00 || code > 0xdfff) column++
  }
  return { line, column }
}
