// The same four schemas in each validation library. Every library is set to list all of its errors.
const standard = (schema) => (data) => ({ error: schema['~standard'].validate(data).issues })

function inZod(z) {
  const record = z.record(z.string(), z.array(z.string()))
  const tree = z.union([
    z.string(),
    z.array(z.lazy(() => tree)),
    z.record(
      z.string(),
      z.lazy(() => tree)
    )
  ])
  return { record, union: z.union([record, z.null()]), tree, closed: z.object({}).strict() }
}

/** Each gives its schemas, and a function from a schema to its validator. */
const libraries = {
  async Zod() {
    const { validatorCompiler } = await import('fastify-type-provider-zod')
    return [inZod((await import('zod')).z), (schema) => validatorCompiler({ schema })]
  },
  'Zod 3': async () => [inZod((await import('zod-3')).z), standard],
  async Valibot() {
    const v = await import('valibot')
    const record = v.record(v.string(), v.array(v.string()))
    const tree = v.union([
      v.string(),
      v.array(v.lazy(() => tree)),
      v.record(
        v.string(),
        v.lazy(() => tree)
      )
    ])
    return [{ record, union: v.union([record, v.null()]), tree, closed: v.strictObject({}) }, standard]
  },
  async Yup() {
    const yup = await import('yup')
    const recordOf = (value, item) =>
      yup.object(Object.fromEntries(Object.keys(value).map((key) => [key, item])))
    const record = yup.lazy((value) => recordOf(value, yup.array(yup.string())))
    const tree = yup.lazy((value) =>
      Array.isArray(value)
        ? yup.array(tree)
        : typeof value === 'object'
          ? recordOf(value, tree)
          : yup.string()
    )
    const validate = (schema) => (data) => {
      try {
        return { value: schema.validateSync(data, { abortEarly: false, strict: true }) }
      } catch (error) {
        return { error }
      }
    }
    // Yup has no unions. It picks a schema by the value, as `tree` does.
    return [{ record, tree, closed: yup.object({}).noUnknown() }, validate]
  },
  async Joi() {
    const { default: Joi } = await import('joi')
    const record = Joi.object().pattern(/^/, Joi.array().items(Joi.string()))
    const self = Joi.link('#tree')
    const tree = Joi.alternatives(Joi.string(), Joi.array().items(self), Joi.object().pattern(/^/, self)).id(
      'tree'
    )
    return [
      { record, union: Joi.alternatives(record, Joi.number()), tree, closed: Joi.object({}) },
      (schema) => (data) => schema.validate(data, { abortEarly: false })
    ]
  },
  async ArkType() {
    const { scope, type } = await import('arktype')
    const record = type({ '[string]': 'string[]' })
    const { tree } = scope({ tree: { '[string]': 'string | string[] | tree' } }).export()
    return [{ record, union: record.or('null'), tree, closed: type({ '+': 'reject' }) }, standard]
  },
  async TypeBox() {
    const { Type, TypeBoxValidatorCompiler } = await import('@fastify/type-provider-typebox')
    const record = Type.Record(Type.String(), Type.Array(Type.String()))
    const tree = Type.Recursive((self) =>
      Type.Union([Type.String(), Type.Array(self), Type.Record(Type.String(), self)])
    )
    return [
      {
        record,
        union: Type.Union([record, Type.Null()]),
        tree,
        closed: Type.Object({}, { additionalProperties: false })
      },
      (schema) => TypeBoxValidatorCompiler({ schema, httpPart: 'body' })
    ]
  }
}

export const libraryNames = [...Object.keys(libraries), 'fromIssues']

export async function addLibraryRoutes(app, { library, plugin }) {
  if (library === 'fromIssues') return addHandlerRoutes(app, plugin)
  const [schemas, compile] = await libraries[library]()
  for (const [name, body] of Object.entries(schemas))
    app.post(`/${name}`, { schema: { body }, validatorCompiler: () => compile(body) }, async () => 'ok')
}

/** Zod runs inside the handler. Without the plugin, the handler sends only the first message. */
async function addHandlerRoutes(app, plugin) {
  const { ValidationErrors } = plugin ? await import('fastify-problem-details') : {}
  for (const [name, schema] of Object.entries(inZod((await import('zod')).z))) {
    app.post(`/${name}`, async ({ body }, reply) => {
      const { issues } = schema.safeParse(body).error
      return reply.code(400).send(plugin ? ValidationErrors.fromIssues(issues) : issues[0].message)
    })
  }
}
