// Keywords about the properties of an object.
import { isRecord } from '../../data/values.js'
import type { Schema, SchemaObject } from '../graph.js'
import type { Compiler, Keyword, KeywordTable, Node, Step, Walk } from '../interfaces.js'
import { Place } from '../place.js'

type SchemasByName = Record<string, Schema>

/** A step that fills in the default of one property or item, as AJV would. `undefined` if there is none. */
export function compileDefault(
  schema: Schema,
  key: string | number,
  { dialect }: Compiler
): Step | undefined {
  const { useDefaults } = dialect.options
  if (!useDefaults || !isRecord(schema) || schema.default === undefined) return undefined
  return (place, walk) => {
    if (walk.mode.isInBranch || walk.mode.asSent) return
    const child = place.getChild(key)
    const { value } = child
    if (value === undefined || (useDefaults === 'empty' && (value === null || value === '')))
      walk.changes.set(child, schema.default)
  }
}

/** Visits a property or a tuple's item, which may be absent or a default. */
export function visitMember(node: Node, member: Place, walk: Walk): void {
  if (member.value === undefined) return
  const start = walk.findings.length
  walk.visit(node, member)
  if (member.sent !== undefined || walk.findings.length === start) return
  // The value is the schema's default, so its errors are not the client's. Only `required` findings stay, because
  // the client can mend those by sending the property.
  for (const finding of walk.withdraw(start)) if (finding.keyword === 'required') walk.keep(finding)
}

/** A step that calls `run` for each property of an object. */
export function forEachProperty(run: (child: Place, walk: Walk, name: string) => void): Step {
  return (place, walk) => {
    if (!isRecord(place.value)) return
    for (const name of Object.keys(place.value)) {
      if (walk.isDone) return
      const child = place.getChild(name)
      if (!child.isHalted && child.value !== undefined) run(child, walk, name)
    }
  }
}

/** Returns a test for whether the schema's `properties` or `patternProperties` cover a name. */
export function createDeclaredTest(schema: SchemaObject, { dialect }: Compiler): (name: string) => boolean {
  const { properties = {}, patternProperties = {} } = schema
  const patterns = Object.keys(patternProperties).map((source) => dialect.createRegExp(source))
  return (name) => Object.hasOwn(properties, name) || patterns.some((pattern) => pattern.test(name))
}

/** One step that runs several, if the value is an object. */
function joinSteps(steps: Step[]): Step | undefined {
  if (steps.length === 0) return undefined
  return (place, walk) => {
    if (!isRecord(place.value)) return
    for (const step of steps) if (!walk.isDone) step(place, walk)
  }
}

function requireProperties(names: string[], keyword: string, params: object, schema: SchemaObject): Step {
  const checks = names.map((missingProperty) => ({ keyword, params: { ...params, missingProperty } }))
  return (place, walk) => {
    if (!isRecord(place.value)) return
    for (let index = 0; index < checks.length; index++) {
      const check = checks[index] as (typeof checks)[number]
      const name = check.params.missingProperty
      if (place.getMember(name) === undefined && !walk.isDone)
        walk.report(place.getChild(name), check, schema)
    }
  }
}

const compilePropertyDefaults: Keyword = (properties: SchemasByName, _schema, compiler) =>
  joinSteps(
    Object.entries(properties).flatMap(([name, schema]) => compileDefault(schema, name, compiler) ?? [])
  )

const compileRequired: Keyword = (names: unknown, schema) =>
  Array.isArray(names)
    ? requireProperties(names as string[], 'required', {}, schema)
    : (_place, walk) => walk.skip()

const compilePropertyNames: Keyword = (rule: Schema, schema, compiler) =>
  forEachProperty((child, walk, propertyName) => {
    if (walk.probe(compiler.getNode(rule), new Place(propertyName)).passes !== false) return
    walk.report(child, { keyword: 'propertyNames', params: { propertyName } }, schema)
    walk.changes.halt(child)
  })

const compileAdditionalProperties: Keyword = (rule: Schema, schema, compiler) => {
  if (rule === true) return undefined
  const isDeclared = createDeclaredTest(schema, compiler)
  const node = compiler.getNode(rule)
  const step = forEachProperty((child, walk, name) => {
    if (isDeclared(name)) return
    if (rule === false)
      walk.report(child, { keyword: 'additionalProperties', params: { additionalProperty: name } }, schema)
    else walk.visit(node, child)
  })
  // A property that AJV removes is no error.
  const { removeAdditional } = compiler.dialect.options
  const isRemoved =
    removeAdditional === 'all' || removeAdditional === 'failing' || (removeAdditional && rule === false)
  return isRemoved ? (place, walk) => void (walk.mode.asSent && step(place, walk)) : step
}

/** If a property was sent, the object must also have a list of other properties, or fit a schema. */
function defineDependencies(keyword: string): KeywordTable[number] {
  const compile: Keyword = (dependencies: Record<string, Schema | string[]>, schema, compiler) =>
    joinSteps(
      Object.entries(dependencies).map(([property, dependency]): Step => {
        const step: Step = Array.isArray(dependency)
          ? requireProperties(
              dependency,
              keyword,
              { property, depsCount: dependency.length, deps: dependency.join(', ') },
              schema
            )
          : (place, walk) => walk.visit(compiler.getNode(dependency), place)
        return (place, walk) => void (place.getChild(property).sent !== undefined && step(place, walk))
      })
    )
  return [keyword, compile]
}

const compileProperties: Keyword = (properties: SchemasByName, _schema, compiler) => {
  const members = Object.entries(properties).map(([name, schema]) => ({
    name,
    node: compiler.getNode(schema)
  }))
  return (place, walk) => {
    if (!isRecord(place.value)) return
    for (let index = 0; index < members.length; index++) {
      const { name, node } = members[index] as (typeof members)[number]
      const value = place.getMember(name)
      if (value === undefined) continue
      if (walk.isDone) return
      if (walk.passesQuickly(node, place, name, value)) {
        walk.countKnownProperty(place)
      } else {
        const child = place.getChild(name)
        if (child.sent !== undefined) walk.countKnownProperty(place)
        visitMember(node, child, walk)
      }
    }
  }
}

const compilePatternProperties: Keyword = (patternProperties: SchemasByName, _schema, compiler) =>
  joinSteps(
    Object.entries(patternProperties).map(([source, schema]) => {
      const pattern = compiler.dialect.createRegExp(source)
      const node = compiler.getNode(schema)
      return forEachProperty((child, walk, name) => void (pattern.test(name) && walk.visit(node, child)))
    })
  )

export const objectKeywords: KeywordTable = [
  // `properties` has two steps, because defaults are filled in before `required` is checked.
  ['properties', compilePropertyDefaults],
  ['required', compileRequired],
  ['propertyNames', compilePropertyNames],
  ['additionalProperties', compileAdditionalProperties],
  ...['dependencies', 'dependentRequired', 'dependentSchemas'].map(defineDependencies),
  ['properties', compileProperties],
  ['patternProperties', compilePatternProperties]
]
