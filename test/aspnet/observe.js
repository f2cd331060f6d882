// Sends a request, and flattens the response into the aspects that are compared: status, headers and members.
import { SaxesParser } from 'saxes'
import { request } from 'undici'

/** These belong to the connection, and not to the answer. */
const transportHeaders = /^(?:date|server|connection|keep-alive|content-length|transfer-encoding)$/

/** The children of the root element. Each is its text, or else an object of its own children. */
function parseXml(text) {
  const open = [{ children: {} }]
  const parser = new SaxesParser()
  parser.on('opentag', ({ attributes }) => open.push({ children: { ...attributes } }))
  parser.on('text', (content) => (open.at(-1).text = content))
  parser.on('closetag', ({ name }) => {
    const element = open.pop()
    open.at(-1).children[name] = element.text ?? element.children
  })
  parser.write(text).close()
  return open[0].children.problem
}

function readBody(type = '', text) {
  const body = type.includes('json') ? JSON.parse(text) : type.includes('xml') ? parseXml(text) : undefined
  if (!body) return { text }
  return Object.fromEntries(Object.entries(body).map(([name, value]) => [`.${name}`, value]))
}

/** A member is keyed as `.name`, and a header by its name. Random ids and the origin are masked. */
export async function observe(origin, { path, ...init }) {
  const { statusCode, headers, body } = await request(origin + path, init)
  const aspects = { status: statusCode, ...readBody(headers['content-type'], await body.text()) }
  for (const [name, value] of Object.entries(headers))
    if (!transportHeaders.test(name)) aspects[name] = value.replace(origin, 'http://host')

  const sentTrace = init.headers?.traceparent?.split('-')[1]
  aspects['.traceId'] &&= aspects['.traceId'].replace(
    /^00-([\da-f]{32})-[\da-f]{16}-/,
    (id, trace) => `00-${trace === sentTrace ? 'sent' : 'new'}-`
  )
  return aspects
}
