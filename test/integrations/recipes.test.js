import t from 'tap'
import { problemOf, rawGet } from '../support/app.js'
import { runRecipe } from './recipe.js'

t.test('Prometheus', async (t) => void (await runRecipe(t, t.name)))

// Decorators as calls, so that nothing has to be compiled.
const appModule = `
import 'reflect-metadata'
import { Body, Controller, Get, Module, NotFoundException, Post } from '@nestjs/common'
import { IsEmail } from 'class-validator'

class NewUser {}
IsEmail()(NewUser.prototype, 'email')

class Users {
  find() { throw new NotFoundException('User 7 not found') }
  crash() { throw new Error('secret') }
  add(user) { return user }
}
const { prototype } = Users
Reflect.defineMetadata('design:paramtypes', [NewUser], prototype, 'add')
Body()(prototype, 'add', 0)
for (const [name, route] of [['find', Get('7')], ['crash', Get('crash')], ['add', Post()]])
  route(prototype, name, Object.getOwnPropertyDescriptor(prototype, name))
Controller('users')(Users)

export class AppModule {}
Module({ controllers: [Users] })(AppModule)
`

t.test('the NestJS recipe does what the page says', async (t) => {
  const edit = (code) => code.replace('AppModule, adapter', '$&, { logger: false }')
  const app = await runRecipe(t, 'NestJS', { edit, files: { 'app.module.js': appModule } })
  t.equal(problemOf(t, await rawGet(app, '/users/crash'), 500).detail, undefined)
})

t.test('a Nest exception that is thrown outside Nest keeps its status', async (t) => {
  const { NotFoundException } = await import('@nestjs/common')
  const prepare = (app) => app.get('/', () => Promise.reject(new NotFoundException('No such user')))
  const app = await runRecipe(t, 'From a catch-all error handler', { page: 'docs/existing-apps.md', prepare })
  t.equal(problemOf(t, await rawGet(app, '/'), 404).detail, 'No such user')
})
