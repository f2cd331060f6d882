// The frame and styles that all pages share.
import { Markup, markup } from './markup.js'

// The styles are inline, so a page needs no second request. @fastify/helmet's default policy allows that.
const style = new Markup(`
:root{color-scheme:light dark;--page:#fbfbfa;--panel:#fff;--text:#1c2024;--soft:#59626b;--line:#d9dde1;--accent:#b42318;--mark:#fde8e6;--link:#0b5cad}
@media(prefers-color-scheme:dark){:root{--page:#131619;--panel:#1c2024;--text:#e9ecef;--soft:#a3acb5;--line:#363c43;--accent:#ff9b90;--mark:#47201d;--link:#85bdf7}}
*{box-sizing:border-box}
body{margin:0;background:var(--page);color:var(--text);font:1rem/1.55 system-ui,sans-serif;overflow-wrap:anywhere}
main{max-width:44rem;margin:0 auto;padding:clamp(2rem,10vh,6rem) 1.25rem 4rem}
main.wide{max-width:62rem;padding-top:2.5rem}
h1{margin:.2rem 0 .75rem;font-size:clamp(1.5rem,4.5vw,2rem);line-height:1.2}
.wide h1{margin-bottom:1.5rem;font-size:1.4rem;white-space:pre-wrap}
h2{margin:2.25rem 0 .6rem;font-size:1.1rem}
a{color:var(--link)}
code,pre{font:.85rem/1.6 ui-monospace,Menlo,Consolas,monospace}
.status{margin:0;color:var(--accent);font-weight:600}
.lead{margin:0 0 1rem;font-size:1.1rem;white-space:pre-wrap}
.soft{color:var(--soft)}
footer{margin-top:2.25rem;padding-top:1rem;border-top:1px solid var(--line);color:var(--soft);font-size:.9rem}
footer p{margin:.3rem 0}
footer code{color:var(--text);user-select:all}
pre{margin:.4rem 0 0;padding:.7rem 0;overflow-x:auto;border:1px solid var(--line);border-radius:.5rem;background:var(--panel)}
pre code{display:block;width:max-content;min-width:100%}
pre span,pre mark{display:block;padding:0 1rem}
pre mark{background:var(--mark);color:inherit;box-shadow:inset 3px 0 var(--accent)}
pre i{display:inline-block;min-width:4ch;margin-right:1.5ch;color:var(--soft);font-style:normal;text-align:right;user-select:none}
.frames{margin:0;padding:0;list-style:none}
.frames li{margin:.9rem 0}
details{margin:.9rem 0}
details .frames li{margin:.3rem 0}
summary{color:var(--soft);cursor:pointer}
table{width:100%;border-collapse:collapse}
th,td{padding:.5rem .75rem .5rem 0;border-bottom:1px solid var(--line);text-align:left;vertical-align:baseline;overflow-wrap:break-word}
th{color:var(--soft);font-size:.85rem}
article+article{margin-top:4rem}
`)

export function renderPage(
  title: string,
  content: Markup,
  { width = 'narrow', language = 'en' } = {}
): string {
  return markup`<!doctype html>
<html lang="${language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${style}</style>
</head>
<body><main class="${width}">${content}</main></body>
</html>
`.source
}

/** The block is focusable, so that it can be scrolled with a keyboard. */
export function renderCode(lines: Markup | Markup[]): Markup {
  return markup`<pre tabindex="0"><code>${lines}</code></pre>`
}

export function renderJson(value: unknown): Markup {
  return renderCode(markup`<span>${JSON.stringify(value, null, 2)}</span>`)
}
