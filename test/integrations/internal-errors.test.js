import { PGlite } from '@electric-sql/pglite'
import { PrismaClientKnownRequestError, PrismaClientValidationError } from '@prisma/client/runtime/library'
import { pgTable, text } from 'drizzle-orm/pg-core'
import { drizzle } from 'drizzle-orm/pglite'
import Handlebars from 'handlebars'
import knex from 'knex'
import { MongoClient, MongoServerError } from 'mongodb'
import mysql from 'mysql2/promise'
import { once } from 'node:events'
import { createServer } from 'node:net'
import nunjucks from 'nunjucks'
import pg from 'pg'
import pug from 'pug'
import { DataTypes, Sequelize } from 'sequelize'
import t from 'tap'
import { EntityNotFoundError, QueryFailedError } from 'typeorm'
import { assertDiscreet, caught, marker } from '../support/internal-errors.js'

/** A server that answers each connection with the bytes of an error. */
async function refusing(t, answer) {
  const server = createServer((socket) => answer(socket.on('error', () => {}))).listen(0, '127.0.0.1')
  t.teardown(() => server.close())
  await once(server, 'listening')
  return { host: '127.0.0.1', port: server.address().port }
}

function postgresRefusal(socket) {
  const fields = Buffer.from(`SFATAL\0C28P01\0Mno password for ${marker}\0\0`)
  socket.once('data', () =>
    socket.end(Buffer.concat([Buffer.from([69, 0, 0, 0, fields.length + 4]), fields]))
  )
}

function mysqlRefusal(socket) {
  const packet = Buffer.from(`\xff\x15\x04#28000Access denied for ${marker}`, 'latin1')
  socket.end(Buffer.concat([Buffer.from([packet.length, 0, 0, 0]), packet]))
}

t.test(
  'the errors of drivers, ORMs and template engines are in the log, and never in the response',
  async (t) => {
    const database = new PGlite()
    t.teardown(() => database.close())
    await database.exec(`create table ${marker} (sku text primary key); insert into ${marker} values ('a')`)
    const table = pgTable(marker, { sku: text() })
    const [postgres, mysqld] = [await refusing(t, postgresRefusal), await refusing(t, mysqlRefusal)]
    const sequelize = new Sequelize({ dialect: 'postgres', logging: false, ...postgres })
    const fail = (error) => Promise.reject(error)

    const kinds = {
      PGlite: () => database.query(`insert into ${marker} values ('a')`),
      Drizzle: () => drizzle(database).insert(table).values({ sku: 'a' }),
      pg: () => new pg.Client(postgres).connect(),
      mysql2: () => mysql.createConnection(mysqld),
      'Knex, compiling': () => knex({ client: 'pg' })(marker).where('id', undefined).toSQL(),
      'Sequelize, connecting': () => sequelize.authenticate(),
      'Sequelize, validating': () =>
        sequelize
          .define(marker, { sku: { type: DataTypes.TEXT, allowNull: false } })
          .build()
          .validate(),
      'MongoDB, parsing': () => new MongoClient(`mongodb://127.0.0.1/?${marker}=1`),
      // These need a server or an engine, so they are made as their package makes them.
      'MongoDB, writing': () =>
        fail(new MongoServerError({ code: 11000, errmsg: `E11000 duplicate key ${marker}` })),
      'Prisma, writing': () =>
        fail(new PrismaClientKnownRequestError(marker, { code: 'P2002', clientVersion: '6' })),
      'Prisma, validating': () => fail(new PrismaClientValidationError(marker, { clientVersion: '6' })),
      'TypeORM, querying': () => fail(new QueryFailedError('select 1', [], new Error(marker))),
      'TypeORM, finding': () => fail(new EntityNotFoundError(marker, { id: 1 })),
      'Pug, compiling': () => pug.render(`p(${marker}`),
      'Pug, rendering': () =>
        pug.render(`p= JSON.parse('${marker}')`, { filename: 'page.pug', compileDebug: true }),
      Nunjucks: () => nunjucks.renderString(`{% include "${marker}" %}`),
      Handlebars: () => Handlebars.compile(`{{> ${marker}}}`)({})
    }
    const errors = {}
    for (const [kind, run] of Object.entries(kinds)) errors[kind] = await caught(run)
    await assertDiscreet(t, errors)
  }
)
