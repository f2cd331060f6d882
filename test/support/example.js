import { tsImport } from 'tsx/esm/api'

const example = await tsImport('../../examples/app.ts', import.meta.url)

export async function exampleApp(t, options, prepare) {
  const app = await example.buildApp({ ...options, problems: { undeclared: 'fail', ...options?.problems } })
  t.teardown(() => app.close())
  prepare?.(app)
  await app.ready()
  return app
}
