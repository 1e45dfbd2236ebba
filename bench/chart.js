// The call results as a dot plot on a logarithmic axis.
const SERIES = {
  polydispatch: '#0b57d0',
  'typed-function': '#c2410c',
  arktype: '#15803d',
  defmulti: '#a21caf',
  'ts-pattern': '#57534e',
  zod: '#b59100',
}

const [WIDTH, LEFT, TOP, ROW] = [920, 300, 62, 26]

const xOf = (ratio) => (LEFT + ((Math.log10(ratio) + 0.4) / 4.2) * (WIDTH - LEFT - 20)).toFixed(1)

const text = (x, y, content, anchor = 'start') => `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`

function dot(x, y, label) {
  const style =
    label === 'polydispatch'
      ? `r="6" fill="${SERIES[label]}"`
      : `r="4" fill="none" stroke-width="2" stroke="${SERIES[label]}"`
  return `<circle cx="${x}" cy="${y}" ${style}/>`
}

export function chartOf(rows) {
  const bottom = TOP + rows.length * ROW
  const parts = [
    `<rect width="100%" height="100%" fill="#fff"/>`,
    text(LEFT, 18, 'Time for a call, as a multiple of hand-written code (lower is better)'),
    ...Object.keys(SERIES).map(
      (label, index) => dot(LEFT + index * 108 - 40, 40, label) + text(LEFT + index * 108 - 30, 44, label),
    ),
    ...[1, 3, 10, 30, 100, 300, 1000, 3000].map(
      (tick) =>
        `<path d="M${xOf(tick)} ${TOP}V${bottom}" stroke="${tick === 1 ? '#444' : '#ddd'}"/>${text(xOf(tick), bottom + 16, `${tick}×`, 'middle')}`,
    ),
    ...rows.map(({ name, ratios }, index) => {
      const y = TOP + (index + 0.5) * ROW
      const dots = Object.entries(ratios).map(([label, ratio]) => dot(xOf(ratio), y, label))
      return `${text(LEFT - 10, y + 4, name, 'end')}<path d="M${LEFT} ${y}H${WIDTH - 20}" stroke="#eee"/>${dots.join('')}`
    }),
  ]
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 28}" font-family="sans-serif" font-size="12" fill="#222">\n${parts.join('\n')}\n</svg>\n`
}
