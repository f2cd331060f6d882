// Tells whether a problem keeps to what its route declares. The rules are those by which the document is written.
import type { FastifyRequest } from 'fastify'
import { formatKey } from '../data/paths.js'
import type { Path } from '../data/paths.js'
import { asRecord, isRecord, truncate } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { isProblemType } from '../problem/define-problem.js'
import type { AnyProblemType } from '../problem/define-problem.js'
import { toJsonSchema } from '../problem/extensions.js'
import { filterMembers, isClosedSchema } from '../problem/filter-members.js'
import type { ProblemDetails } from '../problem/problem.js'
import { createForms } from '../problem/schema-forms.js'
import { assumeDialect, prepare } from '../schema-walk/index.js'
import type { PreparedSchema } from '../schema-walk/index.js'
import { isAnyString, listImpliedStatuses } from './implied-statuses.js'
import { listItems } from './problem-responses.js'
import { listRouteDeclarations } from './route-notes.js'

/**
 * What the app should do about a problem that its route does not declare, as a sentence. `undefined` if all is well.
 * `members` are the extensions to check, and `madeBy` is the declared problem that made them, if one did.
 */
export function findBreach(
  request: FastifyRequest,
  { status, type }: ProblemDetails,
  members: UnknownRecord,
  madeBy: AnyProblemType | undefined,
  validationStatus: number
): string | undefined {
  const declarations = listRouteDeclarations(request.routeOptions.schema)
  if (declarations.length === 0) return undefined

  const itemsAt = (...keys: string[]): unknown[] =>
    declarations.flatMap(([key, entry]) => (keys.includes(key.toLowerCase()) ? listItems(entry) : []))
  // A status that is listed hides its range, as it does in the document.
  const listed = itemsAt(String(status))
  const items = listed.length > 0 ? listed : itemsAt(`${String(status).charAt(0)}xx`, 'default')
  const declared = items.filter(isProblemType).find((item) => item.type === type)

  if (!declared && items.every(isProblemType) && !isImplied(request, status, validationStatus)) {
    if (madeBy && madeBy.type !== type)
      return `The problem "${madeBy.title}" was given another type. Give defineProblem the type that is sent.`
    const item = madeBy ? `the problem "${madeBy.title}"` : `the status ${status}`
    return `Declare ${item} with problemResponses on the route, or with declareProblems in its scope.`
  }
  const problemType = declared ?? (madeBy?.type === type ? madeBy : undefined)
  return problemType && checkMembers(request, members, problemType)
}

function isImplied(
  { method, routeOptions }: FastifyRequest,
  status: number,
  validationStatus: number
): boolean {
  const { body, params, querystring, headers, security } = asRecord(routeOptions.schema)
  const hasParameterRules =
    hasRules(querystring, () => true) ||
    hasRules(headers, () => true) ||
    hasRules(params, (rules) => !isAnyString(rules))
  const facts = { method, hasBodySchema: body !== undefined, hasParameterRules, security, validationStatus }
  return Object.values(listImpliedStatuses(facts)).flat().includes(status)
}

/** A schema whose properties cannot be read here, such as a reference, is taken to have rules. */
function hasRules(schema: unknown, isRule: (property: UnknownRecord) => boolean): boolean {
  if (schema === undefined) return false
  try {
    const { properties } = asRecord(toJsonSchema(schema, 'input'))
    return !isRecord(properties) || Object.values(properties).map(asRecord).some(isRule)
  } catch {
    // Zod cannot write every schema as JSON Schema.
    return true
  }
}

const preparedSchemas = new WeakMap<AnyProblemType, PreparedSchema>()

function checkMembers(
  request: FastifyRequest,
  members: UnknownRecord,
  problemType: AnyProblemType
): string | undefined {
  const schema = problemType.extensions ?? { additionalProperties: false }
  const describe = (path: Path): string => `The member ${truncate(formatKey(path, 100), 100)}`

  const isClosed = (part: UnknownRecord): boolean =>
    part === schema || isClosedSchema(part) || Object.keys(asRecord(part.properties)).length > 0
  const { firstLeftOut } = filterMembers(
    members,
    schema,
    createForms(() => undefined),
    isClosed
  )
  if (firstLeftOut)
    return `${describe(firstLeftOut)} is not in its extensions. Declare it there, or leave it out.`

  const listSharedSchemas = (): unknown[] => Object.values(request.server.getSchemas())
  const prepared =
    preparedSchemas.get(problemType) ?? prepare(schema, assumeDialect({ coerces: false, listSharedSchemas }))
  preparedSchemas.set(problemType, prepared)
  const [finding] = prepared.inspect(members, {
    maxFindings: 1,
    isText: false,
    asSent: true,
    findFocus: () => []
  }).findings
  return finding && `${describe(finding.path)} breaks the rule "${finding.keyword}" of its extensions.`
}
