import { builtIn } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { formatsFor, isTimeOfDay } from './intl.js'

const { number, count, or, moment } = formatsFor('de')
const timeLimit = (relation: string, limit: number | bigint | string): string =>
  isTimeOfDay(limit)
    ? `Die Uhrzeit ${relation} ${moment(limit)} liegen.`
    : `Das Datum ${relation} dem ${moment(limit)} liegen.`
const quoted = (texts: string[]): string[] => texts.map((text) => `„${text}“`)

/** German messages for the person at a form. Pass it in the `locales` option. */
export const de: Locale = builtIn<Required<Locale>>({
  tag: 'de',

  required: 'Bitte füllen Sie dieses Feld aus.',
  requiredWith: 'Bitte füllen Sie auch dieses Feld aus.',
  notAllowed: 'Dieses Feld ist nicht zulässig.',
  badName: 'Dieser Name ist nicht zulässig.',
  rejected: 'Dieser Wert ist nicht zulässig.',
  invalid: 'Bitte geben Sie einen gültigen Wert ein.',
  number: 'Bitte geben Sie eine Zahl ein.',
  integer: 'Bitte geben Sie eine ganze Zahl ein.',
  boolean: 'Bitte wählen Sie „Ja“ oder „Nein“.',
  text: 'Bitte geben Sie einen Text ein.',
  list: 'Bitte geben Sie eine Liste an.',
  object: 'Bitte geben Sie eine Gruppe von Feldern an.',
  file: 'Bitte wählen Sie eine Datei aus.',
  anyDate: 'Bitte geben Sie ein Datum wie 2030-01-31 ein.',
  type: 'Bitte geben Sie einen gültigen Wert ein.',
  checked: 'Bitte wählen Sie dies aus, um fortzufahren.',
  choice: ({ choices }) => `Bitte wählen Sie ${or(quoted(choices))}.`,
  manyChoices: 'Bitte wählen Sie eine der verfügbaren Optionen.',
  minimum: ({ limit }) => `Der Wert muss mindestens ${number(limit)} sein.`,
  maximum: ({ limit }) => `Der Wert darf höchstens ${number(limit)} sein.`,
  exclusiveMinimum: ({ limit }) => `Der Wert muss größer als ${number(limit)} sein.`,
  exclusiveMaximum: ({ limit }) => `Der Wert muss kleiner als ${number(limit)} sein.`,
  multipleOf: ({ limit }) => `Bitte geben Sie ein Vielfaches von ${number(limit)} ein.`,
  minLength: ({ limit }) =>
    count(limit, {
      one: 'Mindestens # Zeichen ist erforderlich.',
      other: 'Mindestens # Zeichen sind erforderlich.'
    }),
  maxLength: ({ limit }) =>
    count(limit, { one: 'Höchstens # Zeichen ist erlaubt.', other: 'Höchstens # Zeichen sind erlaubt.' }),
  exactLength: ({ limit }) => `Bitte geben Sie genau ${number(limit)} Zeichen ein.`,
  minBytes: ({ limit }) =>
    count(limit, {
      one: 'Die Größe muss mindestens # Byte betragen.',
      other: 'Die Größe muss mindestens # Bytes betragen.'
    }),
  maxBytes: ({ limit }) =>
    count(limit, {
      one: 'Die Größe darf höchstens # Byte betragen.',
      other: 'Die Größe darf höchstens # Bytes betragen.'
    }),
  exactBytes: ({ limit }) =>
    count(limit, {
      one: 'Die Größe muss genau # Byte betragen.',
      other: 'Die Größe muss genau # Bytes betragen.'
    }),
  minWords: ({ limit }) =>
    count(limit, {
      one: 'Bitte geben Sie mindestens # Wort ein.',
      other: 'Bitte geben Sie mindestens # Wörter ein.'
    }),
  maxWords: ({ limit }) =>
    count(limit, {
      one: 'Bitte geben Sie höchstens # Wort ein.',
      other: 'Bitte geben Sie höchstens # Wörter ein.'
    }),
  exactWords: ({ limit }) =>
    count(limit, { one: 'Bitte geben Sie genau # Wort ein.', other: 'Bitte geben Sie genau # Wörter ein.' }),
  fileType: ({ choices }) => `Bitte wählen Sie eine Datei vom Typ ${or(choices)} aus.`,
  empty: 'Bitte lassen Sie dieses Feld leer.',
  digits: 'Bitte verwenden Sie nur Ziffern.',
  lowercase: 'Bitte verwenden Sie keine Großbuchstaben.',
  uppercase: 'Bitte verwenden Sie keine Kleinbuchstaben.',
  trimmed: 'Bitte entfernen Sie die Leerzeichen am Anfang und am Ende.',
  excludes: ({ text }) => `Die Eingabe darf „${text}“ nicht enthalten.`,
  pattern: 'Bitte verwenden Sie das vorgegebene Format.',
  patternWithExample: ({ example }) => `Bitte verwenden Sie ein Format wie „${example}“.`,
  startsWith: ({ text }) => `Die Eingabe muss mit „${text}“ beginnen.`,
  endsWith: ({ text }) => `Die Eingabe muss mit „${text}“ enden.`,
  includes: ({ text }) => `Die Eingabe muss „${text}“ enthalten.`,
  email: 'Bitte geben Sie eine gültige E-Mail-Adresse ein.',
  url: 'Bitte geben Sie eine gültige Internetadresse ein.',
  date: 'Bitte geben Sie ein gültiges Datum wie 2030-01-31 ein.',
  time: 'Bitte geben Sie eine gültige Uhrzeit ein.',
  dateTime: 'Bitte geben Sie ein gültiges Datum mit Uhrzeit ein.',
  hostname: 'Bitte geben Sie einen gültigen Domainnamen ein.',
  ipAddress: 'Bitte geben Sie eine gültige IP-Adresse ein.',
  phone: 'Bitte geben Sie eine Telefonnummer mit Ländervorwahl ein, etwa +493023125000.',
  creditCard: 'Bitte geben Sie eine gültige Kartennummer ein.',
  emoji: 'Bitte verwenden Sie nur Emojis.',
  namedFormat: ({ text }) => `Bitte verwenden Sie das Format ${text}.`,
  formatWithExample: ({ example }) => `Bitte verwenden Sie ein Format wie „${example}“.`,
  format: 'Bitte verwenden Sie das vorgegebene Format.',
  earliest: ({ limit }) => timeLimit('darf nicht vor', limit),
  latest: ({ limit }) => timeLimit('darf nicht nach', limit),
  after: ({ limit }) => timeLimit('muss nach', limit),
  before: ({ limit }) => timeLimit('muss vor', limit),
  minItems: ({ limit }) =>
    count(limit, {
      one: 'Bitte geben Sie mindestens # Eintrag an.',
      other: 'Bitte geben Sie mindestens # Einträge an.'
    }),
  maxItems: ({ limit }) =>
    count(limit, {
      one: 'Bitte geben Sie höchstens # Eintrag an.',
      other: 'Bitte geben Sie höchstens # Einträge an.'
    }),
  exactItems: ({ limit }) =>
    count(limit, {
      one: 'Bitte geben Sie genau # Eintrag an.',
      other: 'Bitte geben Sie genau # Einträge an.'
    }),
  uniqueItems: 'Bitte entfernen Sie doppelte Einträge.',
  minContains: ({ limit }) =>
    count(limit, {
      one: 'Bitte geben Sie mindestens # passenden Eintrag an.',
      other: 'Bitte geben Sie mindestens # passende Einträge an.'
    }),
  containsBetween: ({ min, max }) =>
    `Die Anzahl passender Einträge muss ${number(min)} bis ${number(max)} betragen.`,
  minProperties: ({ limit }) =>
    count(limit, {
      one: 'Bitte füllen Sie mindestens # Feld aus.',
      other: 'Bitte füllen Sie mindestens # Felder aus.'
    }),
  maxProperties: ({ limit }) =>
    count(limit, {
      one: 'Bitte füllen Sie höchstens # Feld aus.',
      other: 'Bitte füllen Sie höchstens # Felder aus.'
    }),
  exactProperties: ({ limit }) =>
    count(limit, {
      one: 'Bitte füllen Sie genau # Feld aus.',
      other: 'Bitte füllen Sie genau # Felder aus.'
    }),
  sameAs: 'Die beiden Eingaben stimmen nicht überein.',
  tooEarly: ({ other }) => `Der Zeitpunkt liegt im Vergleich zu „${other}“ zu früh.`,
  tooLate: ({ other }) => `Der Zeitpunkt liegt im Vergleich zu „${other}“ zu spät.`,
  tooSmall: ({ other }) => `Der Wert ist im Vergleich zu „${other}“ zu klein.`,
  tooLarge: ({ other }) => `Der Wert ist im Vergleich zu „${other}“ zu groß.`,
  disagrees: 'Diese Angabe passt nicht zu einer anderen Angabe.',
  once: 'Bitte geben Sie dies nur einmal an.',
  repeatParameter: 'Bitte wiederholen Sie den Parameter für jeden Wert, ohne Kommas.',
  encodePlus: 'Bitte schreiben Sie + in der Adresse als %2B.',
  oneRequired: 'Es fehlen erforderliche Angaben.',
  oneRequiredOf: ({ titles }) => `Bitte füllen Sie ${or(quoted(titles))} aus.`,
  onlyOne: 'Einige dieser Angaben schließen einander aus.',
  onlyOneOf: ({ titles }) => `Bitte füllen Sie nur eines dieser Felder aus: ${or(quoted(titles))}.`,
  forbidden: 'Einige dieser Angaben sind hier nicht zulässig.',
  either: 'Bitte geben Sie einen gültigen Wert ein.',
  noForm: 'Bitte überprüfen Sie Ihre Eingabe.',
  manyForms: 'Diese Eingabe ist nicht eindeutig.',
  unknownForm: 'Bitte wählen Sie eine der verfügbaren Optionen.',
  unacceptable: 'Ihre Angaben konnten nicht übernommen werden.',
  emptyBody: 'Es wurden keine Daten gesendet.',
  emptyJsonBody:
    'Es wurden keine Daten gesendet. Senden Sie Daten oder lassen Sie den Header Content-Type weg.',
  badCompression: 'Die Daten konnten nicht entpackt werden.',
  malformedJson: 'Die gesendeten Daten konnten nicht gelesen werden.',
  jsonSyntax: ({ line, column }) =>
    `Die Daten enthalten in Zeile ${number(line)}, Spalte ${number(column)} einen Fehler.`,
  badEncoding: ({ line, column }) =>
    `Die Daten enthalten in Zeile ${number(line)}, Spalte ${number(column)} ein unlesbares Zeichen. Bitte speichern Sie sie als UTF-8.`,
  forbiddenKey: ({ key }) => `Die Daten dürfen den Namen „${key}“ nicht enthalten.`,
  wrongLength: 'Die Daten wurden nicht vollständig übertragen.',
  malformedForm: 'Das Formular konnte nicht gelesen werden.',
  unreadForm: 'Das Formular kann auf diesem Weg nicht gesendet werden.',
  moreErrors: 'Es gibt weitere Fehler, die nicht angezeigt werden.',
  tooLargeToCheck: 'Es konnte nicht alles geprüft werden, daher sind weitere Fehler möglich.',

  noRoute: ({ path }) => `Unter ${path} wurde nichts gefunden.`,
  wrongMethod: ({ method, path }) => `Die Methode ${method} ist für ${path} nicht zulässig.`,
  bodyTooLarge: ({ bytes }) =>
    count(bytes, {
      one: 'Die Daten überschreiten die Höchstgröße von # Byte.',
      other: 'Die Daten überschreiten die Höchstgröße von # Bytes.'
    }),
  unsupportedType: ({ mediaType }) => `Daten vom Typ ${mediaType} werden nicht unterstützt.`,
  unsupportedCharset: ({ charset }) => `Der Zeichensatz ${charset} wird nicht unterstützt.`,
  noContentType: 'Der Typ der Daten wurde nicht angegeben.',
  malformedContentType: 'Der Typ der Daten wurde fehlerhaft angegeben.',
  notLocal: 'Eine Weiterleitung auf eine andere Website ist nicht möglich.',
  malformedUrl: 'Die Adresse ist ungültig.',
  longParameter: 'Ein Teil der Adresse ist zu lang.',
  timedOut: 'Die Anfrage ist nicht rechtzeitig eingegangen.',
  largeHeaders: 'Die Anfrage ist zu groß. Möglicherweise hilft es, Ihre Cookies zu löschen.',
  malformedHttp: 'Die Anfrage konnte nicht gelesen werden.',
  shuttingDown: 'Der Server wird heruntergefahren. Bitte versuchen Sie es in Kürze erneut.',
  validationTitle: 'Bitte überprüfen Sie Ihre Angaben.',
  pageStatus: ({ status }) => `Fehler ${status}`,
  pageOurFault: 'Der Fehler liegt bei uns. Bitte versuchen Sie es in Kürze erneut.',
  pageMore: 'Mehr zu diesem Problem',
  pageReport: 'Wenn Sie das Problem melden, geben Sie bitte diese Kennung an:',

  titles: {
    400: 'Ungültige Anfrage',
    401: 'Nicht autorisiert',
    402: 'Zahlung erforderlich',
    403: 'Zugriff verweigert',
    404: 'Nicht gefunden',
    405: 'Methode nicht erlaubt',
    406: 'Nicht annehmbar',
    407: 'Proxy-Authentifizierung erforderlich',
    408: 'Zeitüberschreitung der Anfrage',
    409: 'Konflikt',
    410: 'Nicht mehr verfügbar',
    411: 'Längenangabe erforderlich',
    412: 'Vorbedingung nicht erfüllt',
    413: 'Inhalt zu groß',
    414: 'URI zu lang',
    415: 'Nicht unterstützter Medientyp',
    416: 'Bereich nicht verfügbar',
    417: 'Erwartung nicht erfüllt',
    421: 'Fehlgeleitete Anfrage',
    422: 'Nicht verarbeitbarer Inhalt',
    423: 'Gesperrt',
    424: 'Fehlgeschlagene Abhängigkeit',
    425: 'Zu früh',
    426: 'Protokollwechsel erforderlich',
    428: 'Vorbedingung erforderlich',
    429: 'Zu viele Anfragen',
    431: 'Kopfzeilen der Anfrage zu groß',
    451: 'Aus rechtlichen Gründen nicht verfügbar',
    500: 'Bei der Verarbeitung Ihrer Anfrage ist ein Fehler aufgetreten.',
    501: 'Nicht implementiert',
    502: 'Fehlerhaftes Gateway',
    503: 'Dienst nicht verfügbar',
    504: 'Gateway-Zeitüberschreitung',
    505: 'HTTP-Version nicht unterstützt',
    506: 'Variante verhandelt ebenfalls',
    507: 'Nicht genügend Speicherplatz',
    508: 'Endlosschleife erkannt',
    510: 'Nicht erweitert',
    511: 'Netzwerkauthentifizierung erforderlich',
    '4xx': 'Clientfehler',
    '5xx': 'Serverfehler'
  }
})
