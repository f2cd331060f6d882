// Explains a refusal by a JSON Schema validator that the app brought, such as its own AJV or TypeBox's compiler.
// That validator decides which fields are wrong. The schema walk only supplies better messages for them.
import { isWithin } from '../data/paths.js'
import { asRecord } from '../data/values.js'
import { listEntries } from '../library-errors/index.js'
import { isUnionFinding } from '../problem/finding.js'
import type { Finding, Inspection } from '../problem/finding.js'
import { isKnownKeyword } from '../schema-walk/index.js'
import type { PreparedSchema } from '../schema-walk/index.js'
import { listUnexplained, readVerdict, toInspectOptions } from './checked-part.js'
import type { CheckedPart } from './checked-part.js'

/** typebox 1.x stops after this many errors, even amid the branches of a union. */
const typeboxMaxErrors = 8

export function explainAppValidator(refused: CheckedPart, schema: PreparedSchema): Inspection {
  const reported = readVerdict(refused, schema)
  let walked: Inspection
  try {
    walked = schema.inspect(refused.sent, toInspectOptions(refused))
  } catch {
    // Only the app's validator understands this schema, so its own words stay.
    return reported
  }

  const entries = listEntries(refused.verdict)
  const wasCutShort = '~kind' in asRecord(schema.root) && entries.length >= typeboxMaxErrors
  if (!wasCutShort) return { ...reported, findings: preferWalked(reported.findings, walked) }
  if (walked.findings.length === 0) return { ...reported, isComplete: false }

  // Here the walk lists the errors. typebox's errors inside a union may be about a branch that was not meant.
  const outsideUnions = entries.filter(
    (entry) => !/\/(?:any|one)Of\//.test(String(asRecord(entry).schemaPath))
  )
  const { findings } = readVerdict({ ...refused, verdict: outsideUnions }, schema)
  const others = listUnexplained(findings, walked.findings)
  return { findings: [...walked.findings, ...others], isComplete: walked.isComplete }
}

/** Replaces each of the validator's findings with the walk's findings about the same place, where it has some. */
function preferWalked(reported: Finding[], { findings: walked, isComplete }: Inspection): Finding[] {
  const merged = reported.flatMap((finding) => {
    const { path, keyword, text, predicate } = finding
    const isCustomKeyword = predicate && !isKnownKeyword(keyword) && keyword !== 'false schema'
    if (text !== undefined || isCustomKeyword) return finding

    // The error of a union or of `contains` stands for errors further in.
    const coversInner = isUnionFinding(finding) || keyword === 'contains'
    const matches = walked.filter(
      (one) => (coversInner || one.path.length === path.length) && isWithin(one.path, path)
    )
    // When a subschema fails, the validator calls all of its properties unevaluated. That is no error of their own.
    const isSideEffect = keyword.startsWith('unevaluated') && isComplete && walked.length > 0
    return matches.length > 0 || isSideEffect ? matches : finding
  })
  return merged.length > 0 ? merged : walked
}
