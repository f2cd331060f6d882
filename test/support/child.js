import { execFile } from 'node:child_process'
import { promisify } from 'node:util'

/** Runs a script in a process of its own and gives what it printed. A frozen process is killed, and rejects. */
export async function runScript(script, parameters = [], runtime = process.execPath) {
  const options = { timeout: 120_000, killSignal: 'SIGKILL', maxBuffer: Infinity }
  return (await promisify(execFile)(runtime, [script, ...parameters], options)).stdout
}
