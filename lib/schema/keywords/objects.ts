import { isRecord } from '../../problem/values.js'
import type { Compiler, Family, Keyword } from '../compiler.js'
import type { Fault } from '../finding.js'
import type { Schema, SchemaObject } from '../graph.js'
import { Place } from '../place.js'
import type { Node, Step, Walk } from '../walk.js'

type ByName = Record<string, Schema>

export function fillDefault(schema: Schema, key: string | number, { dialect }: Compiler): Step | undefined {
  const { useDefaults } = dialect.options
  if (!useDefaults || !isRecord(schema) || schema.default === undefined) return undefined
  return (place, walk) => {
    if (walk.isInBranch || walk.isExact) return
    const child = place.child(key)
    const { value } = child
    if (value === undefined || (useDefaults === 'empty' && (value === null || value === '')))
      walk.changes.set(child, schema.default)
  }
}

/** Nobody sent a default, so all that it can be blamed for is a property that it lacks. */
export function visitMember(node: Node, member: Place, walk: Walk): void {
  if (member.value === undefined) return
  const start = walk.findings.length
  walk.visit(node, member)
  if (member.sent !== undefined || walk.findings.length === start) return
  for (const finding of walk.withdraw(start)) if (finding.keyword === 'required') walk.keep(finding)
}

/** A step for each name that the value has, if it is an object. */
export function forEachName(run: (child: Place, walk: Walk, name: string) => void): Step {
  return (place, walk) => {
    if (!isRecord(place.value)) return
    for (const name of Object.keys(place.value)) {
      if (walk.isDone) return
      const child = place.child(name)
      if (!child.isHalted && child.value !== undefined) run(child, walk, name)
    }
  }
}

export function declaredBy(schema: SchemaObject, { dialect }: Compiler): (name: string) => boolean {
  const { properties = {}, patternProperties = {} } = schema
  const patterns = Object.keys(patternProperties).map((source) => dialect.regExp(source))
  return (name) => Object.hasOwn(properties, name) || patterns.some((pattern) => pattern.test(name))
}

const inSequence = (steps: Step[]): Step | undefined =>
  steps.length === 0
    ? undefined
    : (place, walk) => {
        if (isRecord(place.value))
          for (let index = 0; index < steps.length && !walk.isDone; index++)
            (steps[index] as Step)(place, walk)
      }

function required(names: string[], keyword: string, params: object, schema: SchemaObject): Step {
  const faults = names.map((missingProperty) => ({ keyword, params: { ...params, missingProperty } }))
  return (place, walk) => {
    if (!isRecord(place.value)) return
    for (let index = 0; index < names.length && !walk.isDone; index++) {
      const name = names[index] as string
      if (place.member(name) === undefined) walk.report(place.child(name), faults[index] as Fault, schema)
    }
  }
}

const dependencies =
  (keyword: string): Keyword =>
  (byName: Record<string, Schema | string[]>, schema, compiler) =>
    inSequence(
      Object.entries(byName).map(([property, needs]): Step => {
        const step = Array.isArray(needs)
          ? required(needs, keyword, { property }, schema)
          : (place: Place, walk: Walk) => walk.visit(compiler.node(needs), place)
        return (place, walk) => {
          if (place.child(property).sent !== undefined) step(place, walk)
        }
      })
    )

const additionalProperties: Keyword = (rule: Schema, schema, compiler) => {
  if (rule === true) return undefined
  const { removeAdditional } = compiler.dialect.options
  const isRemoved =
    removeAdditional === 'all' || removeAdditional === 'failing' || (removeAdditional && rule === false)
  const [isDeclared, node] = [declaredBy(schema, compiler), compiler.node(rule)]
  const step = forEachName((child, walk, name) => {
    if (isDeclared(name)) return
    if (rule === false)
      walk.report(child, { keyword: 'additionalProperties', params: { additionalProperty: name } }, schema)
    else walk.visit(node, child)
  })
  return isRemoved ? (place, walk) => void (walk.isExact && step(place, walk)) : step
}

export const objects: Family = [
  [
    'properties',
    (byName: ByName, _schema, compiler) =>
      inSequence(
        Object.entries(byName).flatMap(([name, schema]) => fillDefault(schema, name, compiler) ?? [])
      )
  ],
  [
    'required',
    (names: unknown, schema) =>
      Array.isArray(names)
        ? required(names as string[], 'required', {}, schema)
        : (_place, walk) => walk.skip()
  ],
  [
    'propertyNames',
    (rule: Schema, schema, compiler) =>
      forEachName((child, walk, propertyName) => {
        if (walk.passes(compiler.node(rule), new Place(propertyName)) !== false) return
        walk.report(child, { keyword: 'propertyNames', params: { propertyName } }, schema)
        walk.changes.halt(child)
      })
  ],
  ['additionalProperties', additionalProperties],
  ...['dependencies', 'dependentRequired', 'dependentSchemas'].map((name): Family[number] => [
    name,
    dependencies(name)
  ]),
  [
    'properties',
    (byName: ByName, _schema, compiler) => {
      const members = Object.entries(byName).map(([name, schema]) => ({ name, node: compiler.node(schema) }))
      return (place, walk) => {
        if (!isRecord(place.value)) return
        for (let index = 0; index < members.length && !walk.isDone; index++) {
          const { name, node } = members[index] as (typeof members)[number]
          const value = place.member(name)
          if (value === undefined) continue
          if (walk.accepts(node, place, name, value)) {
            walk.recognise(place)
          } else {
            const child = place.child(name)
            if (child.sent !== undefined) walk.recognise(place)
            visitMember(node, child, walk)
          }
        }
      }
    }
  ],
  [
    'patternProperties',
    (byPattern: ByName, _schema, compiler) =>
      inSequence(
        Object.entries(byPattern).map(([source, schema]) => {
          const [pattern, node] = [compiler.dialect.regExp(source), compiler.node(schema)]
          return forEachName((child, walk, name) => void (pattern.test(name) && walk.visit(node, child)))
        })
      )
  ]
]
