import { buildApp } from './app.js'

function stop(message: string): never {
  console.error(message)
  process.exit(1)
}

const port = Number(process.env.PORT || 3000)
if (!Number.isInteger(port) || port < 0 || port > 65535)
  stop(`PORT must be a number up to 65535, not "${process.env.PORT}".`)

const fastify = await buildApp({ logger: true })

const origin = await fastify.listen({ host: '127.0.0.1', port }).catch((error: NodeJS.ErrnoException) => {
  if (error.code !== 'EADDRINUSE') throw error
  return stop(`Port ${port} is already in use. Choose another, as in: PORT=${port + 1} npm start`)
})

console.log(`
The product form is at ${origin}/ and Swagger UI at ${origin}/docs. Or try:

  curl -i ${origin}/api/products/1
  curl -i ${origin}/api/products/12
  curl -i -X PATCH ${origin}/api/products/1
  curl -i ${origin}/api/products -H 'content-type: application/json' -d '{"sku":"MUG-1","price":-1}'
  curl -i ${origin}/api/orders -H 'content-type: application/json' -d '{"sku":"MUG-1","quantity":5}'
  curl -i ${origin}/api/crash
`)

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void fastify.close())
