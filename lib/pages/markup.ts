// A template tag that escapes text for HTML.

/** HTML that is safe as it is. Anything else that goes into a template is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[]

function render(content: Content): string {
  if (content instanceof Markup) return content.source
  if (content === false || content === undefined) return ''
  if (typeof content === 'object') return content.map(render).join('')
  return String(content).replace(/[&<>"'\r\0]/g, (character) => `&#${character.charCodeAt(0)};`)
}

// The tag is not named `html`, because formatters would then reflow its templates, and white space matters in
// `<pre>`.
export function markup(strings: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(strings.reduce((source, text, index) => source + render(contents[index - 1]) + text))
}
