import { largest, range, smallest } from "../../src/maths/vector.js";
import { brief } from "../../src/words.js";

type Point = readonly [x: number, y: number];

export interface Panel {
  readonly title: string;
  readonly x: string;
  readonly y: string;
  readonly isLog?: boolean;
  /** Each is styled by its place. An empty one is not drawn, but keeps its place. */
  readonly lines: Readonly<Record<string, readonly Point[]>>;
}

const [WIDTH, HEIGHT] = [420, 290];
const [LEFT, RIGHT, TOP, BOTTOM] = [72, 400, 48, 246];
const STROKES = [
  'stroke="#0072b2"',
  'stroke="#d55e00" stroke-dasharray="6 3"',
  'stroke="#009e73" stroke-dasharray="2 2"',
  'stroke="#555" stroke-dasharray="8 2 2 2"',
];
const POINTS_PER_LINE = 120;
const LETTER_WIDTH = 7;

/** Line charts in a grid, as an SVG document. */
export function plot(panels: readonly Panel[], abreast = 2): string {
  const size = `width="${WIDTH * Math.min(abreast, panels.length)}" height="${HEIGHT * Math.ceil(panels.length / abreast)}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">`,
    `<rect ${size} fill="white"/>`,
    ...panels.flatMap((panel, i) => [
      `<g transform="translate(${WIDTH * (i % abreast)} ${HEIGHT * Math.floor(i / abreast)})">`,
      ...draw(panel),
      "</g>",
    ]),
    "</svg>\n",
  ].join("\n");
}

function draw({ title, x, y, isLog, lines }: Panel): string[] {
  const scale = (value: number): number => (isLog ? Math.log10(value) : value);
  const all = Object.values(lines).flat();
  const across = ticks(0, largest(all.map(([value]) => value)));
  const heights = all.map(([, value]) => scale(value));
  const up = ticks(smallest(heights), largest(heights), isLog ? 1 : 0);
  const px = (value: number): number => place(value, across, LEFT, RIGHT);
  const py = (value: number): number => place(value, up, BOTTOM, TOP);
  const upLabel = (tick: number): string => (isLog ? `1e${tick}` : brief(tick));
  return [
    text(LEFT, 18, title, 'font-weight="bold"'),
    text((LEFT + RIGHT) / 2, BOTTOM + 34, x, 'text-anchor="middle"'),
    text(-(TOP + BOTTOM) / 2, 16, y, 'text-anchor="middle" transform="rotate(-90)"'),
    ...across.map((tick) => text(px(tick), BOTTOM + 17, brief(tick), 'text-anchor="middle"')),
    ...up.flatMap((tick) => [
      `<path d="M${LEFT} ${py(tick)}H${RIGHT}" stroke="#ddd"/>`,
      text(LEFT - 6, py(tick) + 4, upLabel(tick), 'text-anchor="end"'),
    ]),
    ...Object.entries(lines).flatMap(([name, points], i) => {
      if (points.length === 0) return [];
      const every = Math.ceil(points.length / POINTS_PER_LINE);
      const path = points
        .filter((_, k) => k % every === 0)
        .map((point) => `${px(point[0])} ${py(scale(point[1]))}`);
      const key = Object.keys(lines)
        .slice(0, i)
        .filter((earlier) => lines[earlier].length > 0)
        .reduce((left, earlier) => left + 38 + LETTER_WIDTH * earlier.length, LEFT - 30);
      return [
        `<path d="M${key} 32h22M${path.join("L")}" fill="none" stroke-width="1.6" ${STROKES[i]}/>`,
        text(key + 27, 36, name),
      ];
    }),
  ];
}

/** Round values that span a range, at least `finest` apart. */
function ticks(low: number, high: number, finest = 0): number[] {
  const rough = Math.max((high - low) / 6, finest);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const gap = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough)!;
  const first = Math.floor(low / gap);
  return range(Math.ceil(high / gap) - first + 1).map((i) => (first + i) * gap);
}

function place(value: number, marks: readonly number[], from: number, to: number): number {
  const share = (value - marks[0]) / (marks.at(-1)! - marks[0]);
  return Math.round(10 * (from + share * (to - from))) / 10;
}

function text(x: number, y: number, words: string, attributes = ""): string {
  return `<text x="${x}" y="${y}" ${attributes}>${words}</text>`;
}
