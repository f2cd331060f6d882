import { markdownTable } from './harness.js'

const fixed = (value) => value.toFixed(2)
const isMissed = ({ ratio, target }) => ratio < target

export function resultsTable(results) {
  const head = [
    'Scenario',
    'Path',
    'Peer',
    'Ratio (range)',
    'Target',
    'CPU µs/request',
    'Requests/s',
    'p99 ms',
    'Peak MB'
  ]
  const rows = results.map((result) => {
    const { name, path, peer, target, ratio, min, max, sides, isBoot } = result
    const both = (key, digits = 0) => sides.map((side) => side[key].toFixed(digits)).join(' / ')
    const verdict = target ? `${fixed(target)}, ${isMissed(result) ? '**missed**' : 'met'}` : ''
    const rates = isBoot
      ? [`${both('cost')} ms a boot`, '', '']
      : [both('cost', 1), both('perSecond'), both('p99Ms', 1)]
    return [
      `\`${name}\``,
      path,
      peer,
      `${fixed(ratio)} (${fixed(min)}–${fixed(max)})`,
      verdict,
      ...rates,
      both('peakMb')
    ]
  })
  return markdownTable(head, rows)
}

export function chart(results) {
  const [width, left, top, rowHeight] = [860, 270, 56, 40]
  const bottom = top + results.length * rowHeight
  const scale = (width - left - 60) / Math.max(...results.flatMap(({ max, target = 1 }) => [max, target]))
  const x = (ratio) => (left + ratio * scale).toFixed(1)

  const rows = results.map((result, index) => {
    const { path, peer, ratio, min, max, target } = result
    return `<g transform="translate(0 ${top + index * rowHeight})">
<text x="${left - 12}" y="15" text-anchor="end">${path}</text>
<text x="${left - 12}" y="30" text-anchor="end" fill="#59626b" font-size="11">against ${peer}</text>
<rect x="${left}" y="8" width="${(ratio * scale).toFixed(1)}" height="20" fill="${isMissed(result) ? '#f0b27a' : '#8db9e8'}"/>
<path d="M${x(min)} 18H${x(max)}" stroke="#1c2024"/>
${target ? `<path d="M${x(target)} 4v28" stroke="#b42318" stroke-width="2"/>` : ''}
<text x="${width - 14}" y="23" text-anchor="end" font-weight="bold">${fixed(ratio)}</text>
</g>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${bottom + 30}" font-family="sans-serif" font-size="13" fill="#1c2024" role="img">
<title>Requests per CPU second, ours over the peer's</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="24" font-size="15" font-weight="bold">Requests per CPU second, ours over the peer's (higher is better)</text>
<text x="16" y="42" fill="#59626b" font-size="11">Bar: median, orange where it misses the target. Line: range. Red mark: target.</text>
${rows.join('\n')}
<path d="M${x(1)} ${top}V${bottom + 4}" stroke="#59626b" stroke-dasharray="3"/>
<text x="${x(1)}" y="${bottom + 18}" text-anchor="middle" fill="#59626b" font-size="11">equal</text>
</svg>
`
}
