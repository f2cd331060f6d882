// Masks the bound values of a failed SQL query, where an ORM or a database repeats them. The SQL stays.
import type { UnknownRecord } from '../data/values.js'
import { mask } from './secret-values.js'

/**
 * How each message quotes values: what it says first, and what stands before and after the values. The values can hold
 * any text, so they reach to the last such ending, or else to the end of the message.
 */
const quotations: { opening: string; before: string; after?: string }[] = [
  { opening: 'Failed query: ', before: '\nparams: ' }, // Drizzle
  { opening: 'Key (', before: ')=(', after: ')' }, // PostgreSQL
  { opening: 'Failing row', before: ' contains (', after: ')' },
  { opening: 'invalid input syntax for ', before: ': "', after: '"' },
  { opening: 'invalid input value for ', before: ': "', after: '"' },
  { opening: 'value out of range', before: ': "', after: '"' },
  { opening: 'Duplicate entry', before: " '", after: "' for key" } // MySQL
]

/** Knex and MikroORM start a message with the statement, and write the values into it. */
const statement =
  /^(?:(?:insert (?:ignore )?into|update(?= \S+ (?:(?:as )?\S+ )?set )|delete from|select|with(?= [^]*? as \()|replace into) [^]*?[`"[(*])/

/** PostgreSQL's message for a number that is too large starts with that number. */
const numberOutOfRange = /(?<=^(?:value )?")[^"]*(?=" is out of range for type )/

export function maskSqlValues(text: string): string {
  for (const { opening, before, after } of quotations) {
    const opened = text.indexOf(opening)
    const start = opened < 0 ? -1 : text.indexOf(before, opened + opening.length)
    if (start < 0) continue
    const end = after ? text.lastIndexOf(after) : -1
    text = text.slice(0, start + before.length) + mask + (end >= start + before.length ? text.slice(end) : '')
  }
  text = text.replace(numberOutOfRange, mask)
  return statement.test(text) && text.includes(' - ') ? maskLiterals(text) : text
}

/** A text in an SQL statement, or the database's own message, which follows the statement after a dash. */
const literalOrReason = /'(?:[^'\\]|\\[^]|'')*'?| - [A-Za-z]{2}[^]*/g

function maskLiterals(sql: string): string {
  return sql.replace(literalOrReason, (found) => (found.startsWith("'") ? `'${mask}'` : found))
}

/** Drizzle, PGlite, postgres.js, TypeORM, Sequelize and Knex keep the values under these names, beside the SQL. */
const valueHolders = new Set(['params', 'parameters', 'bindings', 'args', 'values', 'fields'])

/** A search's `query` is no statement. */
function hasStatement({ sql, query }: UnknownRecord): boolean {
  const verb = /\b(?:select|insert|update|delete|merge|replace|call|exec|execute)\b/i
  return typeof sql === 'string' || (typeof query === 'string' && verb.test(query))
}

/** A member of an error as it may be logged. */
export function maskSqlMember(error: UnknownRecord, name: string, value: unknown): unknown {
  if (valueHolders.has(name)) return hasStatement(error) ? mask : value
  // Sequelize describes each failed column in an item, which has the column's value and the whole row.
  if (name === 'value' || name === 'instance') return 'validatorKey' in error ? mask : value
  // mysql2 keeps no list of values, because it has written them into the statement.
  return name === 'sql' && typeof value === 'string' && 'sqlState' in error ? maskLiterals(value) : value
}
