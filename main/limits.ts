export const MEGABYTE = 2 ** 20

/** How much input is taken. docs/limits.md gives each, with what happens past it. */
export const LIMITS = {
  textBytes: 256 * MEGABYTE,
  lineLength: 1_000_000,
  /** A row takes several times its size in memory, so the size of its file is not limit enough. */
  tableLines: 2_000_000,
  tableValues: 24_000_000,

  yamlBytes: 8 * MEGABYTE,
  yamlTokens: 2_000_000,
  yamlValues: 400_000,
  yamlDepth: 64,
  /** The parser compares every two keys of a mapping, and every alias with every anchor. */
  yamlKeys: 10_000,
  yamlAnchorsAndAliases: 10_000,
  yamlCopies: 1000,

  /** A chunk, a record or a message, packed or unpacked. */
  blockBytes: 512 * MEGABYTE,
  /** A whole file may unpack to `bytes`, and `ratio` more for each byte read. Maps pack far better than a log. */
  gzip: { bytes: 64 * MEGABYTE, ratio: 200 },
  zstd: { bytes: 256 * MEGABYTE, ratio: 1000 },
  /** Of a list or a string in a message. A grid's cells are bounded by the message's size. */
  messageItems: 1_000_000,
  /** What is decoded and waits to be put in order of time. */
  heldMessages: 500_000,
  heldBytes: 1024 * MEGABYTE,
  damagedPlaces: 100_000,

  /** A square kilometre at 6 cm. */
  imageCells: 2 ** 28,
  imageSide: 2 ** 20,
  imageBytes: 1024 * MEGABYTE,
  /** Of a map that is being built: 400 m by 400 m at 5 cm. */
  mapCells: 64_000_000,
  mapSide: 32_000,
  costmapSide: 4000,

  /** Messages a second on one live topic. */
  messageRate: 10_000,
  bridgeMessageBytes: 128 * MEGABYTE,
  /** Between the studio and its ROS process, each way. */
  rosQueueBytes: 64 * MEGABYTE,
  recorderBacklogBytes: 64 * MEGABYTE,
  serialLineLength: 1024,
  callBytes: 16 * MEGABYTE,
  pageBacklogBytes: 32 * MEGABYTE,
} as const

export const inMegabytes = (bytes: number): string => `${Math.ceil(bytes / MEGABYTE)} MB`

/** As in "more than the limit of 10,000 keys". */
export function pastLimit(limit: number, things: string): string {
  return `more than the limit of ${limit.toLocaleString('en')} ${things}`
}
