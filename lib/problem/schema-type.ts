// Derives a TypeScript type from a schema, for the extension members of a declared problem.

/** The type of the values that a schema allows: TypeBox 0.34, Zod, typebox 1.x or JSON Schema `as const`. */
export type SchemaType<Schema> = Schema extends { static: infer Static }
  ? Static
  : Schema extends { _zod: { output: infer Output } }
    ? Output
    : Schema extends { const: infer Value }
      ? Value
      : Schema extends { enum: readonly (infer Value)[] }
        ? Value
        : Schema extends { anyOf: readonly (infer Branch)[] }
          ? SchemaType<Branch>
          : StructureType<Schema>

type StructureType<Schema> = Schema extends { type: 'array'; items: infer Item }
  ? Item extends readonly unknown[]
    ? { [Index in keyof Item]: SchemaType<Item[Index]> }
    : SchemaType<Item>[]
  : Schema extends { type: 'object'; properties: infer Properties }
    ? ObjectType<Properties, Schema extends { required: readonly (infer Name)[] } ? Name : never>
    : Schema extends { type: infer Name extends keyof NamedTypes }
      ? NamedTypes[Name]
      : unknown

type ObjectType<Properties, Required> = {
  -readonly [Name in keyof Properties & Required]: SchemaType<Properties[Name]>
} & {
  -readonly [Name in Exclude<keyof Properties, Required>]?: SchemaType<Properties[Name]>
}

interface NamedTypes {
  string: string
  number: number
  integer: number
  boolean: boolean
  null: null
  object: Record<string, unknown>
}
