// Builds the ASP.NET Core twin and starts it on loopback.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { promisify } from 'node:util'

const project = join(import.meta.dirname, 'twin')
const env = {
  ...process.env,
  ASPNETCORE_ENVIRONMENT: 'Production',
  DOTNET_CLI_TELEMETRY_OPTOUT: '1',
  DOTNET_NOLOGO: '1'
}

/** Returns the twin's origin. `peer` is the origin of the Fastify app that the twin calls as a client. */
export async function startTwin(t, peer) {
  const output = join(project, 'bin')
  const build = ['build', project, '--output', output, '--disable-build-servers']
  await promisify(execFile)('dotnet', build, { env }).catch((error) => {
    throw new Error(`The twin needs the .NET 10 SDK, and did not build.\n${error.stdout}`, { cause: error })
  })

  const twin = spawn('dotnet', ['Twin.dll', '--urls', 'http://127.0.0.1:0', '--peer', peer], {
    cwd: output,
    env,
    stdio: ['ignore', 'pipe', 'inherit']
  })
  const exit = once(twin, 'exit')
  t.teardown(() => (twin.kill(), exit))
  const [origin] = await Promise.race([once(createInterface(twin.stdout), 'line'), exit])
  if (typeof origin !== 'string') throw new Error('The twin ended before it listened.')
  return origin
}
