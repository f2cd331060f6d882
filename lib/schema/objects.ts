import { isRecord, setOwn } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { childOf, rootPlace, valueAt } from './finding.js'
import type { Place } from './finding.js'
import type { Schema, SchemaObject } from './schema-graph.js'
import type { Walk } from './walk.js'

const none: Record<string, Schema> = {}

export function inspectObject(walk: Walk, schema: SchemaObject, place: Place): void {
  const object = valueAt(place) as UnknownRecord
  const { properties = none, required, dependencies } = schema
  const { ownProperties } = walk.checks.options
  const has = (name: string): boolean =>
    object[name] !== undefined && (!ownProperties || Object.hasOwn(object, name))

  for (const name in properties) fillDefault(walk, properties[name], object, name)
  for (const name of Array.isArray(required) ? required : []) {
    if (!has(name) && !walk.isDone)
      walk.report(childOf(place, name), 'required', { missingProperty: name }, schema)
  }
  if (schema.propertyNames !== undefined) inspectNames(walk, schema, schema.propertyNames, place)
  inspectUndeclared(walk, schema, place)

  for (const property in dependencies) {
    const needs = has(property) ? dependencies[property] : []
    if (!Array.isArray(needs)) walk.visit(needs, place)
    for (const name of Array.isArray(needs) ? needs : []) {
      if (!has(name))
        walk.report(childOf(place, name), 'dependencies', { property, missingProperty: name }, schema)
    }
  }
  for (const name in properties) {
    if (has(name)) walk.visit(properties[name], childOf(place, name))
  }
  for (const [pattern, source] of walk.checks.of(schema).patterns) {
    for (const name of Object.keys(object)) {
      const child = childOf(place, name)
      if (walk.isDone) return
      if (!walk.isHalted(child) && pattern.test(name)) walk.visit(schema.patternProperties?.[source], child)
    }
  }
}

/** AJV ignores defaults while it tries the branches of a union. */
export function fillDefault(
  walk: Walk,
  schema: Schema | undefined,
  holder: object,
  key: string | number
): void {
  const { useDefaults } = walk.checks.options
  if (!useDefaults || walk.isProbing || !isRecord(schema) || schema.default === undefined) return
  const value = (holder as UnknownRecord)[key]
  const isEmpty = value === undefined || (useDefaults === 'empty' && (value === null || value === ''))
  if (!isEmpty) return
  const { default: initial } = schema
  setOwn(holder, String(key), typeof initial === 'object' ? JSON.parse(JSON.stringify(initial)) : initial)
}

function inspectNames(walk: Walk, schema: SchemaObject, names: Schema, place: Place): void {
  for (const name of Object.keys(valueAt(place) as object)) {
    if (walk.isDone) return
    const child = childOf(place, name)
    if (walk.isHalted(child) || walk.passes(names, rootPlace(name)) !== false) continue
    walk.report(child, 'propertyNames', { propertyName: name }, schema)
    walk.halt(child)
  }
}

function inspectUndeclared(walk: Walk, schema: SchemaObject, place: Place): void {
  const { properties = none, additionalProperties: rule } = schema
  const { removeAdditional } = walk.checks.options
  const removesAll = removeAdditional === 'all' && (rule !== undefined || schema.properties !== undefined)
  if (!removesAll && (rule === undefined || rule === true)) return

  const object = valueAt(place) as UnknownRecord
  const { patterns } = walk.checks.of(schema)
  for (const name of Object.keys(object)) {
    if (walk.isDone) return
    if (Object.hasOwn(properties, name)) continue
    const child = childOf(place, name)
    if (walk.isHalted(child) || patterns.some(([pattern]) => pattern.test(name))) continue

    if (removesAll || (removeAdditional && rule === false)) delete object[name]
    else if (rule === false) walk.report(child, 'additionalProperties', { additionalProperty: name }, schema)
    else if (removeAdditional !== 'failing') walk.visit(rule, child)
    else if (walk.passes(rule as Schema, child) === false) delete object[name]
  }
}
