// What the C# records in Pages and Runs become in the page's JSON. A number that is not finite becomes null.

type Tone = 'plain' | 'good' | 'warning' | 'error';
type Coordinates = 'rows' | 'oneBased' | 'zeroBased' | 'date' | 'dateTime' | 'time';
type Cell = string | number | null;

interface Page {
  title: string;
  subtitle: string;
  sections: { title: string; blocks: Block[] }[];
}
interface Fact {
  name: string;
  value: string;
  tone: Tone;
}
interface Axis {
  label: string;
  log: boolean;
}
interface Line {
  name: string;
  x: number[];
  y: (number | null)[];
  style: 'points' | 'solid' | 'dashed' | 'steps';
}
interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  lines: Line[];
  band?: { label: string; from: number; to: number } | null;
}
interface Column {
  title: string;
  style: 'text' | 'prose' | 'number' | 'bar';
}
interface Stop {
  label: string;
  unit: string | null;
  from: number;
  to: number;
}
interface Choice {
  stop: number;
  at: number;
}
interface Span {
  name: string;
  from: number;
  to: number;
}

interface DrawnEntry {
  sample: number;
  columns: string[];
  coordinates: Coordinates;
  values: number;
  kept: number;
  packs: number[];
}

interface Explorer {
  kind: 'Explorer';
  samples: string[];
  chromosomes: (string | null)[];
  index: number;
  stops: Stop[];
  methods: string[];
  featured: Choice;
  drawn: DrawnEntry[];
}

interface Genome {
  kind: 'Genome';
  chromosomes: (Span & { profiles: number })[];
  coordinates: Coordinates;
  measure: string;
  bins: number;
  profiles: { name: string; sample: number }[];
  rules: { loss: number; gain: number; neutral: number; margin: number };
  pack: number;
}

type Block =
  | { kind: 'Paragraph'; text: string; tone: Tone }
  | { kind: 'Tiles' | 'Facts'; items: Fact[] }
  | { kind: 'Listing'; title: string; lines: string[]; tone: Tone }
  | { kind: 'Table'; title: string; columns: Column[]; rows: Cell[][] }
  | { kind: 'Charts'; panels: Chart[] }
  | { kind: 'Picture'; svg: string; caption: string }
  | Explorer
  | Genome;

// What the script makes of a sample's packs.

interface Label {
  from: number;
  to: number;
  least: number;
  most: number;
}
interface Track {
  x: Float64Array;
  y: Float64Array;
}

/** `first` is the index of its first segment among the sample's, or -1 if its segments were left out. */
interface Fit {
  stop: number;
  method: number;
  to: number;
  penalty: number;
  cost: number;
  changes: number;
  first: number;
}
interface Series extends Span {
  tracks: Track[];
  fits: Fit[];
  labels: Label[];
}

interface Sample extends DrawnEntry {
  name: string;
  series: Series[];
  decimals: Float64Array;
  sigma: Float64Array;
  /** Each segment's start, and then its end. */
  bounds: Float64Array;
  counts: Float64Array;
  gains: Float64Array;
  means: Float64Array[];
}
