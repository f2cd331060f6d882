import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const compilers = {
  5.9: ['../../node_modules/typescript/lib/tsc.js'],
  7: ['../types/typescript-7/node_modules/typescript/lib/tsc.js', '--ignoreConfig']
}

/** What a version of TypeScript complains of, with `skipLibCheck` off. */
export function typeErrors(version, files, ...flags) {
  const [path, ...ownFlags] = compilers[version]
  const strict = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', '--types', 'node']
  const command = [fileURLToPath(new URL(path, import.meta.url)), ...strict, ...ownFlags, ...flags, ...files]
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' })
  return status === 0 ? '' : `${stdout}${stderr}exit status ${status}`
}
