/**
 * Rewrites a number from a language's spelling to the server's: the German `1.000,5` becomes `1000.5`. Any other
 * text is left for the server to judge.
 */
export function toPlainNumber(typed, language) {
  // NFKC turns the wide digits of a Japanese keyboard into plain ones.
  const text = typed.normalize('NFKC')
  const [, group, , decimal] = new Intl.NumberFormat(language)
    .formatToParts(10000.5)
    .map(({ value }) => value)
  const spelling = new RegExp(`^-?([1-9]\\d{0,2}([${group}]\\d{3})+|\\d*)([${decimal}]\\d+)?$`)
  return spelling.test(text) ? text.replaceAll(group, '').replace(decimal, '.') : text
}
