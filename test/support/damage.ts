import { UserError } from '../../main/errors'
import { seededRandom } from '../../main/math/random'

/** WHEELWRIGHT_DAMAGE_TRIALS=5000 makes a long sweep of every test that uses this. */
const TRIALS = Number(process.env.WHEELWRIGHT_DAMAGE_TRIALS) || null
/** CPU seconds for a small input, beyond which its parser counts as hanging. */
const PATIENCE = 5

const WORDS = [
  '',
  '-1',
  '0',
  '1e308',
  '1e-320',
  '9999999999',
  '.nan',
  'inf',
  'null',
  '[]',
  '{}',
  '[[1]]',
  'true',
  '__proto__',
  'constructor',
  '*a',
  '&a',
  '<<',
  '!!set',
  '!!binary',
  '車',
]
const MARKS = [...'"\':,;#[]{}|>-?.\t\r\n ', '\r\n', ': ', '\n  ', '\n- ', '\n---\n']

function damagedBytes(sample: Uint8Array, below: (limit: number) => number, cut: boolean) {
  const copy = Buffer.from(cut ? sample.subarray(0, 1 + below(sample.length)) : sample)
  for (let hits = 1 + below(4); hits > 0; hits--) {
    const at = below(copy.length)
    copy.fill([0, 255, below(256)][below(3)], at, Math.min(copy.length, at + 1 + below(8)))
  }
  return copy
}

/** As a slip in an editor would: a word replaced, a mark added, a line lost or doubled. */
function damagedText(sample: string, below: (limit: number) => number, cut: boolean) {
  let text = cut ? sample.slice(0, below(sample.length)) : sample
  for (let hits = 1 + below(2); hits > 0; hits--) {
    const kind = below(6)
    const pieces = text.split(kind < 4 ? /([\w.+-]+)/ : /(?<=\n)/)
    const at = below(pieces.length)
    if (kind < 3) pieces[at | 1] = WORDS[below(WORDS.length)]
    else if (kind === 3) pieces[at] += MARKS[below(MARKS.length)]
    else pieces[at] = kind === 4 ? '' : pieces[below(pieces.length)]
    text = pieces.join('')
  }
  return text
}

/**
 * Gives `read` seeded, damaged copies of a sample. Each must soon end in a result or a UserError.
 * Returns the share of them for which `read` gave anything but false.
 */
export async function readDamaged<Sample extends string | Buffer>(
  sample: Sample,
  read: (copy: Sample) => unknown,
  trials = 40,
) {
  const random = seededRandom(sample.length)
  const below = (limit: number) => Math.floor(random.uniform() * limit)
  let useful = 0
  for (let trial = 0; trial < (TRIALS ?? trials); trial++) {
    const cut = trial % 4 === 0
    const copy =
      typeof sample === 'string' ? damagedText(sample, below, cut) : damagedBytes(sample, below, cut)
    const failure = (what: string, cause?: unknown) =>
      new Error(`Trial ${trial} ${what}:\n${typeof copy === 'string' ? copy : ''}`, { cause })
    const began = process.cpuUsage()
    try {
      if ((await read(copy as Sample)) !== false) useful++
    } catch (error) {
      if (!(error instanceof UserError)) throw failure('crashed', error)
    }
    if (process.cpuUsage(began).user > PATIENCE * 1e6) throw failure('hung')
  }
  return useful / (TRIALS ?? trials)
}
