import { fork } from 'node:child_process'
import { once } from 'node:events'

/** Starts a subject in its own process. Any wait for it fails if it dies. `isQuiet` is for one that may die. */
export async function startServer(subject, { execArgv = [], isQuiet = false } = {}) {
  const child = fork(new URL('server.js', import.meta.url), [JSON.stringify(subject)], {
    execArgv,
    stdio: isQuiet ? ['ignore', 'ignore', 'ignore', 'ipc'] : 'inherit',
    env: { ...process.env, NODE_ENV: 'production' }
  })
  const exited = once(child, 'exit')
  const died = exited.then(([code, signal]) =>
    Promise.reject(new Error(`The server exited with ${code ?? signal}`))
  )
  died.catch(() => {})
  const answer = async () => (await Promise.race([once(child, 'message'), died]))[0]

  return {
    ...(await answer()),
    usage: (options = {}) => (child.send(options, () => {}), answer()),
    stop: () => (child.kill('SIGKILL'), exited)
  }
}

export function median(values) {
  const sorted = values.toSorted((first, second) => first - second)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export function markdownTable(head, rows) {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
