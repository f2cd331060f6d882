// Errors of database drivers, ORMs and template engines.
import { textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { classesOf, hasStatusInClass } from './origin.js'

/** An error that has every member of one row. */
const members = [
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

/** The name of an error, or of any class that it extends. */
const names =
  /^(?:Mongo(?:ose)?(?:[A-Z]\w*)?Error$|BSON\w*Error$|Sequelize|PrismaClient|Drizzle|TypeORMError$|KnexTimeout|Sqlite|Libsql|Postgres|MSSQL|DriverException$|RedisError$|Template render error$|Eta ?Error$|LiquidError$)/

const codes = /^(?:SQLITE_|ERR_SQLITE_|ER_[A-Z]|PROTOCOL_(?:CONNECTION|SEQUENCE|ENQUEUE)_|ORA-\d|PUG:)/

/** These also throw plain errors, whose one mark is where they were made. */
const packages =
  /\/node_modules\/(?:pg(?:-\w+)*|postgres|@electric-sql|mysql2?|mariadb|(?:better-)?sqlite3|@libsql|mongo(?:db|ose)|bson|[@.]prisma|knex|tarn|objection|kysely|@?sequelize|typeorm|drizzle-orm|@mikro-orm|(?:io|@)?redis|mssql|tedious|oracledb|@fastify\/view|ejs|eta|pug(?:-\w+)*|handlebars|nunjucks|liquidjs|mustache|twig)\//

/** EJS and Pug put the template's lines before the message of an error that it threw. */
const templateExcerpt = /^.*:\d+(?::\d+)?\n *>* *\d+\|/

export function isLibraryError(error: UnknownRecord, origin: string): boolean {
  const code = textOf(error.code) ?? ''
  return (
    members.some((row) => row.every((name) => error[name] !== undefined)) ||
    // A server that leaves out its source locations still sends a severity and an SQLSTATE.
    (/^(?:ERROR|FATAL|PANIC)$/.test(textOf(error.severity) ?? '') && /^[\dA-Z]{5}$/.test(code)) ||
    codes.test(code) ||
    [error, ...classesOf(error)].some(({ name }) => names.test(textOf(name) ?? '')) ||
    // An ORM can create an error of the app's class, as Kysely's `executeTakeFirstOrThrow` does.
    (packages.test(origin) && !hasStatusInClass(error)) ||
    templateExcerpt.test(textOf(error.message) ?? '')
  )
}
