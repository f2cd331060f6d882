// Each library's validator compiler, wired as its own or Fastify's manual does it.
import { validatorCompiler as zodProvider } from 'fastify-type-provider-zod'
import { validatorCompiler as zod3Provider } from 'zod-provider-4'

const compilerOf =
  (validate) =>
  ({ schema }) =>
  (data) =>
    validate(schema, data)

export const compilers = {
  zodProvider,
  zod3Provider,
  safeParse: compilerOf((schema, data) => schema.safeParse(data)),
  standard: compilerOf((schema, data) => ({ error: schema['~standard'].validate(data).issues })),
  joi: compilerOf((schema, data) => schema.validate(data, { abortEarly: false })),
  yup: compilerOf((schema, data) => {
    try {
      return { value: schema.validateSync(data, { abortEarly: false, strict: true }) }
    } catch (error) {
      return { error }
    }
  })
}

/** The last argument of `errorsFor`, for a route with this compiler. */
export const using = (compiler, options) => ({
  options,
  prepare: (app) => app.setValidatorCompiler(compiler)
})
