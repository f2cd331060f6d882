// Recognises the errors of database drivers, ORMs and template engines.
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { hasStatusAndClass, listClasses } from './origin.js'

/** An error is a library's if it has all the members of any one row. */
const memberMarks = [
  ['severity', 'routine'], // pg, postgres.js, PGlite
  ['sqlState'], // mysql2, mariadb
  ['sqlMessage'],
  ['sql'], // mysql2, Sequelize, Knex's timeouts
  ['query', 'params'], // Drizzle, PGlite
  ['driverError'], // TypeORM
  ['nativeError'], // Objection
  ['clientVersion'], // Prisma
  ['errorLabelSet'], // MongoDB
  ['keyPattern']
]

/** Tested on the error's name, and on the name of each class that it belongs to. */
const classNames =
  /^(?:Mongo(?:ose)?(?:[A-Z]\w*)?Error$|BSON\w*Error$|Sequelize|PrismaClient|Drizzle|TypeORMError$|KnexTimeout|Sqlite|Libsql|Postgres|MSSQL|DriverException$|RedisError$|Template render error$|Eta ?Error$|LiquidError$)/

const errorCodes = /^(?:SQLITE_|ERR_SQLITE_|ER_[A-Z]|PROTOCOL_(?:CONNECTION|SEQUENCE|ENQUEUE)_|ORA-\d|PUG:)/

/** These packages also throw plain errors, which can be told only by the file that created them. */
const packagePaths =
  /\/node_modules\/(?:pg(?:-\w+)*|postgres|@electric-sql|mysql2?|mariadb|(?:better-)?sqlite3|@libsql|mongo(?:db|ose)|bson|[@.]prisma|knex|tarn|objection|kysely|@?sequelize|typeorm|drizzle-orm|@mikro-orm|(?:io|@)?redis|mssql|tedious|oracledb|@fastify\/view|ejs|eta|pug(?:-\w+)*|handlebars|nunjucks|liquidjs|mustache|twig)\//

/** EJS and Pug put the template's file, line and source in front of an error's message. */
const templateExcerpt = /^.*:\d+(?::\d+)?\n[ >]*\d+\|/

export function isLibraryError(error: UnknownRecord, origin: string): boolean {
  const code = asText(error.code) ?? ''
  return (
    memberMarks.some((row) => row.every((name) => error[name] !== undefined)) ||
    // A PostgreSQL server may leave out `routine`, but it always sends a severity and an SQLSTATE code.
    (/^(?:ERROR|FATAL|PANIC)$/.test(asText(error.severity) ?? '') && /^[\dA-Z]{5}$/.test(code)) ||
    errorCodes.test(code) ||
    [error, ...listClasses(error)].some(({ name }) => classNames.test(asText(name) ?? '')) ||
    (packagePaths.test(origin) && !isAnswerFromOrm(error, origin)) ||
    templateExcerpt.test(asText(error.message) ?? '')
  )
}

/**
 * Kysely's `executeTakeFirstOrThrow` creates an error of the app's class, and Objection has two errors that are written
 * as HTTP answers. A status alone does not tell these from the rest, because plugins put one on any error that they catch.
 */
function isAnswerFromOrm(error: UnknownRecord, origin: string): boolean {
  if (!hasStatusAndClass(error)) return false
  if (origin.includes('/node_modules/kysely/')) return error.constructor.name !== 'NoResultError'
  return (
    origin.includes('/node_modules/objection/') && /^(?:NotFound|Validation)Error$/.test(String(error.name))
  )
}
