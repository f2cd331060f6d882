import { writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { measure } from './measure.js'
import { chart, fullTable, summaryTable } from './report.js'
import { scenarios } from './scenarios.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(['all', 'json', 'chart', 'brief'].map((name) => [name, { type: 'boolean' }]))
})

const names = scenarios.map(({ name }) => name)
const unknown = positionals.find((name) => !names.includes(name))
if (unknown) {
  console.error(`There is no scenario "${unknown}". Choose from: ${names.join(', ')}`)
  process.exit(1)
}

const plans = {
  quick: { rounds: 3, warmUpMs: 1300, slices: 30, sliceMs: 20, boots: 3 },
  all: { rounds: 9, warmUpMs: 1600, slices: 60, sliceMs: 20, boots: 21 },
  brief: { rounds: 1, warmUpMs: 50, slices: 2, sliceMs: 25, boots: 1 }
}
const plan = values.brief ? plans.brief : values.all ? plans.all : plans.quick
const chosen = scenarios.filter(({ name, isBasic }) =>
  positionals.length > 0 ? positionals.includes(name) : isBasic || values.all || values.brief
)

const machine = `${cpus().length} × ${cpus()[0].model}, Node ${process.version}`
const results = []
for (const scenario of chosen) {
  process.stderr.write(`${results.length + 1}/${chosen.length} ${scenario.name}`.padEnd(22))
  results.push(await measure(scenario, plan, () => process.stderr.write('.')))
  process.stderr.write(` ${results.at(-1).ratio.toFixed(2)}\n`)
}

console.log(`\n${machine}\n\n${values.all ? fullTable(results) : summaryTable(results)}\n`)
console.log('A ratio above 1, or a negative extra, means that the plugin uses less CPU.')
if (values.brief) console.log('A brief pass shows that the benchmark works. Its figures mean nothing.')

function save(file, content) {
  writeFileSync(new URL(`../${file}`, import.meta.url), content)
  console.error(`Saved ${file}`)
}
if (values.json) save('bench/results.json', JSON.stringify({ machine, plan, results }, null, 2))
if (values.chart) save('docs/performance.svg', chart(results))
