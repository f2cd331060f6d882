// What an editor shows when the cursor is on a public name.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import ts from 'typescript'
import { typeErrors } from '../support/typescript.js'

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
const entries = Object.entries(exports).flatMap(([path, entry]) =>
  entry.import ? { name: join('fastify-problem-details', path), file: entry.import.types } : []
)
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext }
)
const checker = program.getTypeChecker()

const resolve = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
const exportsOf = ({ file }) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
const isOurs = ({ declarations }) =>
  declarations?.some((node) => !node.getSourceFile().fileName.includes('node_modules'))
const membersOf = (symbol) => checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isOurs)

const exported = [...new Set(entries.flatMap(exportsOf).map(resolve))]
const options = exported.filter(({ name }) => /Options$|^ProblemDefinition$/.test(name)).flatMap(membersOf)
const augmented = program.getSourceFile('dist/esm/augment.d.ts').statements.find(ts.isModuleDeclaration)
  .body.statements
const decorators = augmented.flatMap(({ name }) => membersOf(checker.getSymbolAtLocation(name)))

const examplesOf = (symbol) =>
  symbol
    .getJsDocTags(checker)
    .flatMap(({ name, text }) => (name === 'example' ? ts.displayPartsToString(text) : []))

function isCallable(symbol) {
  const type = checker.getTypeOfSymbol(symbol)
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0
}
const callables = [...exported.filter(isCallable), ...decorators]

t.test('every export, option and reply helper has a doc comment', async (t) => {
  const symbols = [...exported, ...options, ...decorators]
  t.ok(
    ['problemPlugin', 'maxErrors', 'notFound', 'de'].every((name) =>
      symbols.some((symbol) => symbol.name === name)
    )
  )
  t.strictSame(
    symbols.filter((symbol) => symbol.getDocumentationComment(checker).length === 0).map(({ name }) => name),
    []
  )
})

t.test('every exported function and reply helper has an example, and each example compiles', async (t) => {
  t.strictSame(
    callables.filter((symbol) => examplesOf(symbol).length === 0).map(({ name }) => name),
    []
  )

  const staticMethods = exported.flatMap((symbol) =>
    symbol.flags & ts.SymbolFlags.Class ? [...symbol.exports.values()] : []
  )
  const examples = [...callables, ...staticMethods].flatMap(examplesOf)
  const names = new Set(['default'])
  const imports = entries.map((entry) => {
    const values = exportsOf(entry).filter(
      (symbol) =>
        resolve(symbol).flags & ts.SymbolFlags.Value && !names.has(symbol.name) && names.add(symbol.name)
    )
    return values.length > 0
      ? `import { ${values.map(({ name }) => name).join(', ')} } from '${entry.name}'`
      : ''
  })
  const source = `
    import swagger from '@fastify/swagger'
    import { Type } from '@sinclair/typebox'
    import Fastify, { type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify'
    ${imports.join('\n')}
    declare const fastify: FastifyInstance, request: FastifyRequest, reply: FastifyReply
    ${examples.map((example) => `void async function () {\n${example}\n}`).join('\n')}`
  t.equal(typeErrors(7, [join(t.testdir({ 'examples.ts': source }), 'examples.ts')]), '')
})
