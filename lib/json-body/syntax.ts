// Finds where a text stops being JSON. V8 gives no position for most mistakes, and quotes the text. The libraries
// that give a position recurse, so a deep body would overflow their stack.
import type { JsonMistake } from '../messages/index.js'

export interface SyntaxMistake {
  offset: number
  cause: JsonMistake
}

const space = /[ \t\n\r]*/y
const scalar = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y
// eslint-disable-next-line no-control-regex
const plainText = /[^"\\\x00-\x1f]*/y
const escape = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y

/** The likely mistake, by what stands at an unexpected character. */
const causes: [RegExp, JsonMistake][] = [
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

  consume(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset
    const matches = pattern.test(this.text)
    if (matches) this.offset = pattern.lastIndex
    return matches
  }

  /** Skips white space, and then the character if it comes next. */
  consumeCharacter(character: string): boolean {
    this.consume(space)
    return this.text[this.offset] === character && ++this.offset > 0
  }

  diagnose(known: typeof causes, otherwise: JsonMistake = 'other'): SyntaxMistake {
    const { offset } = this
    return { offset, cause: known.find(([pattern]) => this.consume(pattern))?.[1] ?? otherwise }
  }

  /** Scans the rest of a string, after its opening quote. */
  scanString(): SyntaxMistake | undefined {
    do this.consume(plainText)
    while (this.consume(escape))
    const next = this.text[this.offset]
    if (next === '"') return void this.offset++
    return { offset: this.offset, cause: next === undefined ? 'end' : next === '\\' ? 'escape' : 'control' }
  }

  scanName(): SyntaxMistake | undefined {
    if (!this.consumeCharacter('"')) return this.diagnose(nameCauses)
    return this.scanString() ?? (this.consumeCharacter(':') ? undefined : this.diagnose(causes))
  }
}

/** Scans the text once, without recursion. `undefined` for valid JSON. */
export function findSyntaxMistake(text: string): SyntaxMistake | undefined {
  const scanner = new Scanner(text)
  // The `}` or `]` of each open object or array.
  const closers: string[] = []
  // Each turn scans one value with its name, and the brackets and comma after it.
  for (;;) {
    let mistake = closers.at(-1) === '}' ? scanner.scanName() : undefined
    if (mistake) return mistake

    const closer = scanner.consumeCharacter('{') ? '}' : scanner.consumeCharacter('[') ? ']' : undefined
    if (closer && !scanner.consumeCharacter(closer)) {
      closers.push(closer)
      continue
    }
    if (!closer && scanner.consumeCharacter('"')) mistake = scanner.scanString()
    else if (!closer && !scanner.consume(scalar)) mistake = scanner.diagnose(valueCauses)
    if (mistake) return mistake

    while (closers.length > 0 && scanner.consumeCharacter(closers.at(-1) as string)) closers.pop()
    const open = closers.at(-1)
    scanner.consume(space)
    const { offset } = scanner
    if (!open) return offset === text.length ? undefined : scanner.diagnose(causes, 'extra')
    if (!scanner.consumeCharacter(',')) return scanner.diagnose(causes)
    if (scanner.consumeCharacter(open)) return { offset, cause: 'trailingComma' }
  }
}

/** Counts as an editor does: from 1, and in characters. */
export function toLineAndColumn(text: string, offset: number): { line: number; column: number } {
  let [line, column] = [1, 1]
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index)
    if (code === 10 || (code === 13 && text[index + 1] !== '\n')) [line, column] = [line + 1, 1]
    else if (code < 0xdc00 || code > 0xdfff) column++
  }
  return { line, column }
}
