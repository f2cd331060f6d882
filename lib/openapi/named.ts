// The `named` option. Each problem gets a component whose `status` is fixed, so that a generated client can narrow an
// error by its status.
import { asRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { phrases } from '../problem/phrases.js'
import type { NamedStatus } from '../problem/phrases.js'
import { problemMediaType } from '../problem/problem.js'
import { isErrorStatus } from '../problem/statuses.js'
import type { Components } from './components.js'
import type { Operation } from './operation.js'
import { cloneJson, isDeclaredProblemSchema, joinSchemas, listBranches } from './schema-tools.js'

export function nameProblems(operations: Operation[], components: Components, isSwagger2: boolean): void {
  const listStatuses = ({ responses }: Operation): number[] =>
    Object.keys(responses).map(Number).filter(isErrorStatus)
  const documented = new Set(operations.flatMap(listStatuses))

  for (const operation of operations) {
    const { responses, validation } = operation
    const validationRef = components.validation(validation.format)
    for (const [key, { content }] of Object.entries(responses)) {
      const media = content?.[problemMediaType]
      if (!media) continue
      const status = Number(key)
      const branches = listBranches(media.schema).map(asRecord)
      const hasValidation = isErrorStatus(status) && branches.some(({ $ref }) => $ref === validationRef.$ref)

      const nameBranch = (branch: UnknownRecord): UnknownRecord[] => {
        if (isDeclaredProblemSchema(branch)) return [nameDeclared(branch, components)]
        if (hasValidation && branch.$ref === validationRef.$ref) {
          const name = `${status === validation.status ? '' : toStatusName(status)}ValidationProblem`
          return [addWithStatuses(name, validationRef, [status], components)]
        }
        if (branch.$ref !== components.problem.$ref) return [branch]
        // A validation problem's `errors` is optional, so its schema covers the plain problem too.
        if (hasValidation) return []
        if (isErrorStatus(status)) return [nameStatus(status, components)]
        // Swagger 2 has no unions, which a range needs.
        return isSwagger2 ? [branch] : nameRange(key, operation, documented, components)
      }
      media.schema = joinSchemas(branches.flatMap(nameBranch))
    }
  }
}

export function toPascalCase(text: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/[\p{M}'’]/gu, '')
      .match(/[A-Za-z\d]+/g) ?? []
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
}

function toStatusName(status: number): string {
  return toPascalCase(phrases[status as NamedStatus] ?? `Status ${status}`)
}

const statusNames = new Set(Object.keys(phrases).map((status) => toStatusName(Number(status))))

function addWithStatuses(
  name: string,
  reference: UnknownRecord,
  statuses: number[],
  components: Components
): UnknownRecord {
  const schema: UnknownRecord = cloneJson({ ...components.resolve(reference), title: name })
  asRecord(schema.properties).status = { type: 'integer', enum: statuses }
  return components.addNamed([name, `Rfc9457${name}`], schema)
}

function nameStatus(status: number, components: Components): UnknownRecord {
  return addWithStatuses(`${toStatusName(status)}Problem`, components.problem, [status], components)
}

/** The name comes from the title. If that is taken or has no Latin letters, it comes from the end of the `type`. */
function nameDeclared(declared: UnknownRecord, components: Components): UnknownRecord {
  const schema = cloneJson(declared)
  const [type] = asRecord(asRecord(schema.properties).type).enum as string[]
  const names = [String(schema.title), /[^/#:]*(?=\/?$)/.exec(String(type))?.[0] ?? '']
    .map((text) => toPascalCase(text).replace(/Problem$/, ''))
    .filter((name) => /^[A-Z]/.test(name) && !statusNames.has(name))
  return components.addNamed(
    (names.length > 0 ? names : ['Declared']).map((name) => `${name}Problem`),
    schema
  )
}

/**
 * The problems that `4XX`, `5XX` or `default` stands for in one operation. A schema that allowed any status would
 * keep a client from narrowing. So each status that the document names elsewhere has its own component, and one more
 * component has all the rest.
 */
function nameRange(
  key: string,
  { responses }: Operation,
  documented: Set<number>,
  components: Components
): UnknownRecord[] {
  const ranges = [
    { range: '4XX', first: 400, name: 'OtherClientProblem' },
    { range: '5XX', first: 500, name: 'OtherServerProblem' }
  ].filter(({ range }) => range === key || (key === 'default' && !(range in responses)))
  // Beside both ranges, `default` is never used, but it still needs a schema.
  if (ranges.length === 0)
    return [addWithStatuses('OtherServerProblem', components.problem, listRest(500, documented), components)]

  return ranges.flatMap(({ first, name }) => [
    ...[...documented]
      .filter((status) => status >= first && status < first + 100 && !(status in responses))
      .sort()
      .map((status) => nameStatus(status, components)),
    addWithStatuses(name, components.problem, listRest(first, documented), components)
  ])
}

function listRest(first: number, documented: Set<number>): number[] {
  return Array.from({ length: 100 }, (_, index) => first + index).filter((status) => !documented.has(status))
}
