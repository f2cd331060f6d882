import { markdownTable } from './harness.js'

const fixed = (value) => value.toFixed(2)
const signed = (value) => `${value < 0 ? '' : '+'}${value.toFixed(1)}`
const extraOf = ({ extra, isBoot }) => signed(extra) + (isBoot ? ' ms' : '')

/** Fits a terminal of 80 columns. */
export function summaryTable(results) {
  const rows = results.map((result) => [result.path, result.peer, fixed(result.ratio), extraOf(result)])
  return [['With the plugin', 'Against', 'Ratio', 'Extra µs'], ...rows]
    .map(
      ([path, peer, ratio, extra]) =>
        path.padEnd(38) + peer.padEnd(22) + ratio.padStart(6) + extra.padStart(11)
    )
    .join('\n')
}

/** The table of docs/performance.md, with each side's cost as well. */
export function fullTable(results) {
  const rows = results.map((result) => {
    const { name, path, peer, ratio, min, max, sides, isBoot } = result
    const cost = sides.map((side) => side.cost.toFixed(isBoot ? 0 : 1)).join(' / ') + (isBoot ? ' ms' : '')
    return [`\`${name}\``, path, peer, `${fixed(ratio)} (${fixed(min)}–${fixed(max)})`, extraOf(result), cost]
  })
  return markdownTable(['Scenario', 'Path', 'Peer', 'Ratio (range)', 'Extra µs', 'CPU µs'], rows)
}

export function chart(results) {
  const [width, left, top, rowHeight] = [860, 270, 56, 40]
  const bottom = top + results.length * rowHeight
  const scale = (width - left - 60) / Math.max(...results.map(({ max }) => max), 1)
  const x = (ratio) => (left + ratio * scale).toFixed(1)

  const rows = results.map((result, index) => {
    const { path, peer, ratio, min, max } = result
    return `<g transform="translate(0 ${top + index * rowHeight})">
<text x="${left - 12}" y="15" text-anchor="end">${path}</text>
<text x="${left - 12}" y="30" text-anchor="end" fill="#59626b" font-size="11">against ${peer}</text>
<rect x="${left}" y="8" width="${(ratio * scale).toFixed(1)}" height="20" fill="#8db9e8"/>
<path d="M${x(min)} 18H${x(max)}" stroke="#1c2024"/>
<text x="${width - 14}" y="23" text-anchor="end" font-weight="bold">${fixed(ratio)}</text>
</g>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${bottom + 30}" font-family="sans-serif" font-size="13" fill="#1c2024" role="img">
<title>Requests per CPU second, ours over the peer's</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="24" font-size="15" font-weight="bold">Requests per CPU second, ours over the peer's (higher is better)</text>
<text x="16" y="42" fill="#59626b" font-size="11">Bar: median. Line: range.</text>
${rows.join('\n')}
<path d="M${x(1)} ${top}V${bottom + 4}" stroke="#59626b" stroke-dasharray="3"/>
<text x="${x(1)}" y="${bottom + 18}" text-anchor="middle" fill="#59626b" font-size="11">equal</text>
</svg>
`
}
