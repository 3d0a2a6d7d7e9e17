/** Every limit on what a client may send. docs/operating.md lists them. */
export const LIMITS = {
  bodyBytes: 1 << 20,
  importBytes: 16 << 20,
  /** Of a workbook, once unzipped. */
  workbookBytes: 64 << 20,
  jsonDepth: 16,
  /** In one JSON object or form. */
  fields: 4000,
  parameters: 2000,
  outputs: 100,
  constraints: 2000,
  /** In each of `softConstraints`, `safeConstraints` and `pauseUnless`. */
  softConstraints: 50,
  objectives: 4,
  /** Choices, or listed values, of one knob. */
  choices: 1000,
  descriptors: 2000,
  batch: 384,
  predictions: 2500,
  formulaLength: 50_000,
  formulaDepth: 50,
  allFormulasLength: 200_000,
  nameLength: 200,
  noteLength: 2000,
  importRows: 50_000,
  importColumns: 4000,
  pageRows: 10_000,
  /** Rows times parameters in one reply or one import. */
  cells: 500_000,
  rigs: 256,
  streams: 200,
  requestSeconds: 30,
  /** Largest magnitude of a setting or a gain. */
  magnitude: 1e30,
} as const;
