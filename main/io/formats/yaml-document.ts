import { Composer, CST, type Document, Lexer, Parser } from 'yaml'
import { LIMITS, pastLimit } from '../../limits'
import { errorAt, lineAt } from './text'

const SYNTAX_ADVICE: Record<string, string> = {
  DUPLICATE_KEY: 'this key appears twice. Remove one of the two.',
  TAB_AS_INDENT: 'YAML does not allow tabs as indentation. Use spaces.',
}

/** The parser's stack also holds the document, and the value being read. */
const BESIDE_COLLECTIONS = 2

const BEFORE_A_VALUE = new Set(',-:?[{')

/** What the lexer puts between the pieces of the text. */
const SIGNALS = new Set<string>([CST.DOCUMENT, CST.FLOW_END, CST.SCALAR])
/** Parsing is much slower than counting, so after this many tokens the whole text is counted first. */
const COUNT_AHEAD_AT = 100_000

function excessOfCounts(tokens: number, values: number, links: number): string | null {
  if (values > LIMITS.yamlValues) return pastLimit(LIMITS.yamlValues, 'values')
  if (tokens > LIMITS.yamlTokens) return pastLimit(LIMITS.yamlTokens, 'words, marks and spaces')
  return links > LIMITS.yamlAnchorsAndAliases
    ? pastLimit(LIMITS.yamlAnchorsAndAliases, 'anchors and aliases')
    : null
}

function excessOfShape({ stack }: Parser): string | null {
  if (stack.length > LIMITS.yamlDepth + BESIDE_COLLECTIONS)
    return pastLimit(LIMITS.yamlDepth, 'nested levels')
  const top = stack.at(-1)
  const isMapping = top?.type === 'block-map' || (top?.type === 'flow-collection' && top.start.source === '{')
  // A line's end opens the next item, before it has a key.
  return isMapping && top.items.length > LIMITS.yamlKeys + 1
    ? pastLimit(LIMITS.yamlKeys, 'keys in one mapping')
    : null
}

/** The parser is fed by hand, so that a file is refused as it passes a limit and not once it is all in memory. */
function* boundedTokens(text: string, fileName: string): Generator<CST.Token> {
  function refuse(excess: string | null, offset: number): void {
    if (excess)
      throw errorAt(
        fileName,
        lineAt(text, offset),
        `the file has ${excess}. Check that it is the right file.`,
      )
  }
  function counter(): (lexeme: string) => number {
    let [tokens, values, links, offset] = [0, 0, 0, 0]
    return (lexeme) => {
      if (!SIGNALS.has(lexeme)) offset += lexeme.length
      if (BEFORE_A_VALUE.has(lexeme)) values++
      if (lexeme[0] === '*' || lexeme[0] === '&') links++
      refuse(excessOfCounts(++tokens, values, links), offset)
      return tokens
    }
  }

  const parser = new Parser()
  const [count, countAhead] = [counter(), counter()]
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme)
    if (count(lexeme) === COUNT_AHEAD_AT) for (const ahead of new Lexer().lex(text)) countAhead(ahead)
    refuse(excessOfShape(parser), parser.offset)
  }
  yield* parser.end()
}

/** The one document of a text, if it is valid YAML within the limits. */
export function documentOf(text: string, fileName: string, uniqueKeys: boolean): Document.Parsed {
  const composer = new Composer({ merge: true, uniqueKeys, logLevel: 'error' })
  const [document, second] = composer.compose(boundedTokens(text, fileName), true, text.length)
  const [error] = document.errors
  if (error) {
    const advice = SYNTAX_ADVICE[error.code] ?? `this is not valid YAML (${error.message}). Correct it.`
    throw errorAt(fileName, lineAt(text, error.pos[0]), advice)
  }
  if (!second) return document
  throw errorAt(
    fileName,
    lineAt(text, second.range[0]),
    'a second YAML document starts here. Keep one document in a file.',
  )
}
