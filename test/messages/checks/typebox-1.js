// Each type of TypeBox 1.x: a schema, a value that fails it, and what follows "The a field" in the message.
import { Type } from 'typebox'

export const names = Object.keys(Type).filter((name) => !/^Is|Options$/.test(name))

export const skipped = {
  'cannot fail': 'Any Unknown',
  'builds or reads one of the other types':
    'Call Capitalize Codec Conditional ConstructorParameters Cyclic Decode DecodeBuilder Encode EncodeBuilder ' +
    'Evaluate Exclude Extends ExtendsResult Extract Generic Identifier Immutable Index Infer InstanceType ' +
    'Instantiate Interface Lowercase Mapped Module NonNullable Omit Optional Parameter Parameters Partial Pick ' +
    'Readonly ReadonlyObject ReadonlyType RecordKey RecordPattern RecordValue Ref Required Rest ReturnType Script ' +
    'This Uncapitalize Unsafe Uppercase With',
  'is the app’s own rule, with the app’s own message': 'Refine',
  'is a type that no request can hold': 'Constructor Function Symbol Undefined Void'
}

export const checks = {
  String: [Type.String(), {}, 'must be a string'],
  Number: [Type.Number(), 'x', 'must be a number'],
  Integer: [Type.Integer(), 'x', 'must be an integer'],
  BigInt: [Type.BigInt(), 'x', 'must be an integer'],
  Boolean: [Type.Boolean(), 'x', 'must be true or false'],
  Null: [Type.Null(), 'x', 'must be null'],
  Never: [Type.Never(), 'x', 'has a value that is not allowed'],
  TemplateLiteral: [Type.TemplateLiteral('${"s" | "m"}px'), 'x', 'must match the pattern ^(s|m)px$'],
  Literal: [Type.Literal('s'), 'x', 'must be "s"'],
  Enum: [Type.Enum(['s', 'm']), 'x', 'must be "s" or "m"'],
  KeyOf: [Type.KeyOf(Type.Object({ s: Type.Any(), m: Type.Any() })), 'x', 'must be "s" or "m"'],
  Union: [Type.Union([Type.Literal('s'), Type.Literal('m')]), 'x', 'must be "s" or "m"'],
  Intersect: [
    Type.Intersect([Type.String(), Type.String({ minLength: 2 })]),
    'x',
    'must be at least 2 characters long'
  ],
  Dependent: [
    Type.Dependent(Type.String(), Type.String({ minLength: 2 }), Type.Any()),
    'x',
    'must be at least 2 characters long'
  ],
  Array: [Type.Array(Type.Any()), {}, 'must be an array'],
  Tuple: [Type.Tuple([Type.Any(), Type.Any()]), [1], 'must have at least 2 items'],
  Object: [Type.Object({}), 'x', 'must be an object'],
  Record: [Type.Record(Type.String(), Type.Any()), 'x', 'must be an object']
}
