// Bundled, because Node is slow to load many modules, and serves every request more slowly after it.
import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, dirname, isAbsolute, join } from 'node:path'
import { rollup } from 'rollup'

const flags = process.argv.slice(2)
const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc')

for (const folder of ['build', 'dist']) rmSync(folder, { recursive: true, force: true })
const { status } = spawnSync(process.execPath, [compiler, '--declarationDir', 'build', ...flags], {
  stdio: 'inherit'
})
if (status !== 0) process.exit(1)

const entries = ['index', 'client/index', 'locales/index', 'strict']

// Only the declarations that an entry leads to are shipped. The loop also visits what it adds.
const declarations = new Set(entries.map((entry) => `${entry}.d.ts`))
for (const file of declarations) {
  for (const [, path] of readFileSync(join('build', file), 'utf8').matchAll(
    /(?:from |import[ (])['"](\.[^'"]*)\.js['"]/g
  ))
    declarations.add(join(dirname(file), `${path}.d.ts`))
  // Two sets, because TypeBox's types differ between `import` and `require`.
  for (const format of ['esm', 'cjs']) cpSync(join('build', file), join('dist', format, file))
}
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n')

const withSourceMap = (file) =>
  existsSync(`${file}.map`)
    ? { code: readFileSync(file, 'utf8'), map: readFileSync(`${file}.map`, 'utf8') }
    : undefined

const bundle = await rollup({
  input: Object.fromEntries(entries.map((entry) => [entry, `build/${entry}.js`])),
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  // So that what is published is the source as it was written.
  treeshake: false,
  // The strict entry has only types.
  onwarn: (warning, warn) => warning.code === 'EMPTY_BUNDLE' || warn(warning),
  plugins: [{ name: 'source-maps', load: withSourceMap }]
})
for (const format of ['esm', 'cjs']) {
  await bundle.write({
    format,
    dir: `dist/${format}`,
    chunkFileNames: ({ moduleIds }) => `${basename(dirname(moduleIds.at(-1)))}/shared.js`,
    minifyInternalExports: false,
    exports: 'named',
    esModule: true,
    interop: 'auto',
    sourcemap: flags.includes('--sourceMap'),
    // Rollup would write `null` for each source, which c8 takes for an empty file that is fully covered.
    sourcemapExcludeSources: true
  })
}
rmSync('build', { recursive: true })
