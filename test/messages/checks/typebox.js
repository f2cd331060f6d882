// Each type of TypeBox 0.34: a schema, a value that fails it, and what follows "The a field" in the message.
import { Type } from '@sinclair/typebox'

const sizes = Type.Union([Type.Literal('s'), Type.Literal('m')])

export const names = Object.keys(Type)

export const skipped = {
  'cannot fail': 'Any Unknown',
  'builds one of the other types':
    'Argument Awaited Capitalize Composite Const ConstructorParameters Exclude Extends Extract Index InstanceType ' +
    'Instantiate Lowercase Mapped Module Omit Optional Parameters Partial Pick Readonly ReadonlyOptional Recursive ' +
    'Ref Required Rest ReturnType Transform Uncapitalize Unsafe Uppercase',
  'is a type that no request can hold':
    'AsyncIterator Constructor Function Iterator Promise Symbol Undefined Void'
}

export const checks = {
  String: [Type.String(), {}, 'must be a string'],
  'String of one length': [
    Type.String({ minLength: 5, maxLength: 5 }),
    'x',
    'must be exactly 5 characters long'
  ],
  Number: [Type.Number(), 'x', 'must be a number'],
  Integer: [Type.Integer(), 'x', 'must be an integer'],
  BigInt: [Type.BigInt(), 'x', 'must be an integer'],
  'BigInt with a limit': [Type.BigInt({ minimum: 5n }), 4n, 'must be at least 5'],
  Boolean: [Type.Boolean(), 'x', 'must be true or false'],
  Null: [Type.Null(), 'x', 'must be null'],
  Never: [Type.Never(), 'x', 'has a value that is not allowed'],
  Not: [Type.Not(Type.String()), 'x', 'has a value that is not allowed'],
  Date: [Type.Date(), 'x', 'must be a date, such as 2030-01-31'],
  'Date with a limit': [
    Type.Date({ minimumTimestamp: Date.parse('2030-01-31') }),
    new Date(0),
    'must be 2030-01-31T00:00:00.000Z or later'
  ],
  Uint8Array: [Type.Uint8Array({ maxByteLength: 2 }), new Uint8Array(3), 'must be at most 2 bytes in size'],
  RegExp: [Type.RegExp(/^\d+$/), 'x', 'is not valid: expected string to match regular expression'],
  TemplateLiteral: [
    Type.TemplateLiteral([sizes, Type.Literal('px')]),
    'x',
    'must match the pattern ^(s|m)px$'
  ],
  Literal: [Type.Literal('s'), 'x', 'must be "s"'],
  Enum: [Type.Enum({ Small: 's', Medium: 'm' }), 'x', 'must be "s" or "m"'],
  KeyOf: [Type.KeyOf(Type.Object({ s: Type.Any(), m: Type.Any() })), 'x', 'must be "s" or "m"'],
  Union: [sizes, 'x', 'must be "s" or "m"'],
  Intersect: [
    Type.Intersect([Type.String(), Type.String({ minLength: 2 })]),
    'x',
    'must be at least 2 characters long'
  ],
  Array: [Type.Array(Type.Any()), {}, 'must be an array'],
  Tuple: [Type.Tuple([Type.Any(), Type.Any()]), [1], 'must have exactly 2 items'],
  Object: [Type.Object({}), 'x', 'must be an object'],
  Record: [Type.Record(Type.String(), Type.Any()), 'x', 'must be an object']
}
