// Error rates against dB, as one SVG of small panels.

const [WIDTH, HEIGHT, COLUMNS] = [280, 210, 3];
const [LEFT, RIGHT, TOP, BOTTOM] = [48, 266, 28, 180];
const RATES = [1, 0.1, 0.01, 0.001];
const STYLES = { webbts: 'stroke="#0b62c4"', "osmo-trx": 'stroke="#b3500e" stroke-dasharray="5 3"' };

const text = (x, y, anchor, words) => `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
const y = (rate) => Math.round(TOP + ((BOTTOM - TOP) * Math.log10(rate)) / Math.log10(RATES.at(-1)));

function drawPanel({ title, curves }) {
  const levels = Object.values(curves).flatMap((curve) => curve.map(([dB]) => dB));
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const x = (dB) => Math.round(LEFT + ((RIGHT - LEFT) * (dB - low)) / (high - low));
  const step = high - low > 8 ? 4 : 1;
  const parts = [text((LEFT + RIGHT) / 2, 18, "middle", `${title} in dB`)];
  for (const rate of RATES) {
    parts.push(`<path d="M${LEFT} ${y(rate)}H${RIGHT}" stroke="${rate === 0.1 ? "#666" : "#ddd"}"/>`);
    parts.push(text(LEFT - 5, y(rate) + 4, "end", `${100 * rate} %`));
  }
  for (let dB = Math.ceil(low / step) * step; dB <= high; dB += step)
    parts.push(`<path d="M${x(dB)} ${TOP}V${BOTTOM}" stroke="#ddd"/>`, text(x(dB), BOTTOM + 15, "middle", dB));
  for (const [name, curve] of Object.entries(curves)) {
    const points = curve.filter(([, rate]) => rate >= RATES.at(-1)).map(([dB, rate]) => `${x(dB)},${y(rate)}`);
    parts.push(`<polyline points="${points.join(" ")}" fill="none" stroke-width="2" ${STYLES[name]}/>`);
  }
  return parts.join("");
}

/** A panel has a title and, by receiver, a curve of [dB, error rate]. */
export function drawCurves(panels) {
  const [width, height] = [COLUMNS * WIDTH, Math.ceil(panels.length / COLUMNS) * HEIGHT + 24];
  const place = (index) => `translate(${WIDTH * (index % COLUMNS)} ${HEIGHT * Math.floor(index / COLUMNS)})`;
  const legend = Object.entries(STYLES).map(([name, style], index) => {
    const left = width / 2 - 110 + 130 * index;
    return `<path d="M${left} ${height - 14}h28" stroke-width="2" ${style}/>${text(left + 34, height - 10, "start", name)}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...panels.map((panel, index) => `<g transform="${place(index)}">${drawPanel(panel)}</g>`),
    ...legend,
    "</svg>\n",
  ].join("\n");
}
