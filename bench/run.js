import { writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { measure } from './measure.js'
import { chart, resultsTable } from './report.js'
import { scenarios } from './scenarios.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: 'boolean' }, chart: { type: 'boolean' }, brief: { type: 'boolean' } }
})

const names = scenarios.map(({ name }) => name)
const unknown = positionals.find((name) => !names.includes(name))
if (unknown) {
  console.error(`There is no scenario "${unknown}". Choose from: ${names.join(', ')}`)
  process.exit(1)
}

const plan = values.brief
  ? { rounds: 1, warmUpMs: 50, slices: 2, sliceMs: 25, boots: 1 }
  : { rounds: 9, warmUpMs: 1600, slices: 60, sliceMs: 20, boots: 21 }

const machine = `${cpus().length} × ${cpus()[0].model}, Node ${process.version}`
const results = []
for (const scenario of scenarios.filter(
  ({ name }) => positionals.length === 0 || positionals.includes(name)
)) {
  process.stderr.write(scenario.name.padEnd(15))
  results.push(await measure(scenario, plan, () => process.stderr.write('.')))
  process.stderr.write(` ${results.at(-1).ratio.toFixed(2)}\n`)
}

console.log(`\n${machine}. Pairs are ours / the peer's.\n\n${resultsTable(results)}`)
if (values.brief) console.log('\nA brief pass shows that the benchmark works. Its figures mean nothing.')

function save(file, content) {
  writeFileSync(new URL(`../${file}`, import.meta.url), content)
  console.error(`Saved ${file}`)
}
if (values.json) save('bench/results.json', JSON.stringify({ machine, plan, results }, null, 2))
if (values.chart) save('docs/performance.svg', chart(results))
