// These types describe the page's JSON, and match the C# records in Pages and Runs. A number that is not finite is null there.

type Tone = 'plain' | 'good' | 'warning' | 'error';
type Coordinates = 'rows' | 'oneBased' | 'zeroBased' | 'date' | 'dateTime' | 'time';
type TableCell = string | number | null;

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
interface ChartAxis {
  label: string;
  log: boolean;
}
interface ChartLine {
  name: string;
  x: number[];
  y: (number | null)[];
  style: 'points' | 'solid' | 'dashed' | 'steps';
}
interface Chart {
  title: string;
  x: ChartAxis;
  y: ChartAxis;
  lines: ChartLine[];
  band?: { label: string; from: number; to: number } | null;
}
interface TableColumn {
  title: string;
  style: 'text' | 'prose' | 'number' | 'bar' | 'logBar';
}
interface SliderStop {
  label: string;
  unit: string | null;
  from: number;
  to: number;
}
interface SliderPosition {
  stop: number;
  at: number;
}
interface ChromosomeRange {
  name: string;
  from: number;
  to: number;
}

/** Each number is an index into a segment's parameters. */
interface ColumnLine {
  constant: number | null;
  slope: number | null;
  coefficients: number[];
  sd: number | null;
  isProportion: boolean;
  isMirrored: boolean;
}
interface FitDescription {
  legend: { line: string; band: string | null; interval: string | null; calls: string[] };
  lines: ColumnLine[];
  parameters: { column: number; name: string; member: string | null }[];
  slopeUnit: { name: string; milliseconds: number } | null;
  sigmaFloor: (number | null)[] | null;
  covariates: number;
  sdsOfBand: number;
}

interface DrawnEntry {
  sample: number;
  columns: string[];
  coordinates: Coordinates;
  values: number;
  kept: number;
  packs: number[];
  fitted: FitDescription | null;
  changes: ShownChange[] | null;
  /** How many milliseconds the times are shown ahead of UTC, and the name of that offset. */
  offset: number;
  zone: string | null;
}

interface ShownChange {
  series: number;
  at: number;
  from: number;
  to: number;
  places: string[];
  column: string | null;
  what: string | null;
  numbers: (number | null)[];
  also: string | null;
}

interface Explorer {
  kind: 'Explorer';
  samples: string[];
  chromosomes: (string | null)[];
  index: number;
  stops: SliderStop[];
  methods: string[];
  featured: SliderPosition;
  drawn: DrawnEntry[];
}

interface Genome {
  kind: 'Genome';
  chromosomes: (ChromosomeRange & { profiles: number })[];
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
  | { kind: 'Table'; title: string; columns: TableColumn[]; rows: TableCell[][]; pageSize: number }
  | { kind: 'Charts'; panels: Chart[] }
  | { kind: 'Picture'; svg: string; caption: string }
  | Explorer
  | Genome;

// The types below are built by sample.js from a sample's packs.

interface LabelledRegion {
  from: number;
  to: number;
  least: number;
  most: number;
}
interface ColumnPoints {
  x: Float64Array;
  y: Float64Array;
}

interface SliderFit {
  stop: number;
  method: number;
  to: number;
  penalty: number;
  cost: number;
  changes: number;
  /** The index of its first segment among the sample's, or -1 if its segments were left out of the report. */
  firstSegment: number;
}
interface Series extends ChromosomeRange {
  columnPoints: ColumnPoints[];
  covariates: Float64Array[];
  fits: SliderFit[];
  labels: LabelledRegion[];
}

/** The segments of all a sample's fits, one fit after another. Each array has an entry for each segment. */
interface Segments {
  starts: Float64Array;
  ends: Float64Array;
  counts: Float64Array;
  marks: Float64Array;
  gains: Float64Array;
  /** An array for each column. */
  means: Float64Array[];
  /** The number of rows, with the missing ones. It is empty if there are no parameters. */
  rows: Float64Array;
  /** An array for each parameter. */
  parameters: Float64Array[];
  /** The earliest and latest start, and the position of the row before the earliest. They are NaN for a first segment. */
  intervals?: { rowsBefore: Float64Array; earliest: Float64Array; latest: Float64Array };
}

interface Sample extends DrawnEntry {
  name: string;
  series: Series[];
  decimals: Float64Array;
  sigma: Float64Array;
  segments: Segments;
}
