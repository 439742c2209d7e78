/** Only `html` and `trusted` make one, so a plain string can never reach the page as markup. */
class Markup {
  constructor(readonly source: string) {}
}
export type { Markup }

/** What may be put into a template. Null, undefined and false leave nothing. */
export type Content = Markup | string | number | null | undefined | false | readonly Content[]

/** Control characters, and those that would reverse the words around a name. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source
  if (Array.isArray(content)) return content.map(sourceOf).join('')
  if (content === null || content === undefined || content === false) return ''
  return String(content)
    .replace(UNPRINTABLE, '\ufffd')
    .replace(/[&<>"']/g, (mark) => ENTITIES[mark])
}

/** A template whose values stay text, both between tags and inside quoted attributes. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s+/g, '\n') + sourceOf(values[i])).join(''))
}

/** For the report's own style sheet alone. */
export function trusted(source: string): Markup {
  return new Markup(source)
}
