import { builtIn } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { formatsFor, isTimeOfDay } from './intl.js'

const { number, count, or, moment } = formatsFor('it')
const kindOf = (limit: unknown): string => (isTimeOfDay(limit) ? 'un’ora' : 'una data')
const quoted = (texts: string[]): string[] => texts.map((text) => `“${text}”`)

/** Italian messages for the person at a form. Pass it in the `locales` option. */
export const it: Locale = builtIn<Required<Locale>>({
  tag: 'it',

  required: 'Questo campo è obbligatorio.',
  requiredWith: 'Anche questo campo è obbligatorio.',
  notAllowed: 'Questo campo non è consentito.',
  badName: 'Questo nome non è consentito.',
  rejected: 'Questo valore non è consentito.',
  invalid: 'Inserisci un valore valido.',
  number: 'Inserisci un numero.',
  integer: 'Inserisci un numero intero.',
  boolean: 'Scegli “Sì” o “No”.',
  text: 'Inserisci un testo.',
  list: 'Indica un elenco.',
  object: 'Indica un gruppo di campi.',
  file: 'Scegli un file.',
  anyDate: 'Inserisci una data, ad esempio 2030-01-31.',
  type: 'Inserisci un valore valido.',
  checked: 'Seleziona questa opzione per continuare.',
  choice: ({ choices }) => `Scegli ${or(quoted(choices))}.`,
  manyChoices: 'Scegli una delle opzioni disponibili.',
  minimum: ({ limit }) => `Il valore deve essere maggiore o uguale a ${number(limit)}.`,
  maximum: ({ limit }) => `Il valore deve essere minore o uguale a ${number(limit)}.`,
  exclusiveMinimum: ({ limit }) => `Il valore deve essere maggiore di ${number(limit)}.`,
  exclusiveMaximum: ({ limit }) => `Il valore deve essere minore di ${number(limit)}.`,
  multipleOf: ({ limit }) => `Inserisci un multiplo di ${number(limit)}.`,
  minLength: ({ limit }) =>
    count(limit, {
      one: 'Inserisci almeno # carattere.',
      many: 'Inserisci almeno # di caratteri.',
      other: 'Inserisci almeno # caratteri.'
    }),
  maxLength: ({ limit }) =>
    count(limit, {
      one: 'Inserisci al massimo # carattere.',
      many: 'Inserisci al massimo # di caratteri.',
      other: 'Inserisci al massimo # caratteri.'
    }),
  exactLength: ({ limit }) =>
    count(limit, { one: 'Usa esattamente # carattere.', other: 'Usa esattamente # caratteri.' }),
  minBytes: ({ limit }) => `La dimensione deve essere almeno di ${number(limit)} byte.`,
  maxBytes: ({ limit }) => `La dimensione deve essere al massimo di ${number(limit)} byte.`,
  exactBytes: ({ limit }) => `La dimensione deve essere esattamente di ${number(limit)} byte.`,
  minWords: ({ limit }) => count(limit, { one: 'Scrivi almeno # parola.', other: 'Scrivi almeno # parole.' }),
  maxWords: ({ limit }) =>
    count(limit, { one: 'Scrivi al massimo # parola.', other: 'Scrivi al massimo # parole.' }),
  exactWords: ({ limit }) =>
    count(limit, { one: 'Scrivi esattamente # parola.', other: 'Scrivi esattamente # parole.' }),
  fileType: ({ choices }) => `Scegli un file di tipo ${or(choices)}.`,
  empty: 'Lascia vuoto questo campo.',
  digits: 'Usa solo cifre.',
  lowercase: 'Non usare lettere maiuscole.',
  uppercase: 'Non usare lettere minuscole.',
  trimmed: 'Rimuovi gli spazi all’inizio e alla fine.',
  excludes: ({ text }) => `Non includere “${text}”.`,
  pattern: 'Usa il formato richiesto.',
  patternWithExample: ({ example }) => `Usa il formato richiesto, ad esempio “${example}”.`,
  startsWith: ({ text }) => `Il testo deve iniziare con “${text}”.`,
  endsWith: ({ text }) => `Il testo deve terminare con “${text}”.`,
  includes: ({ text }) => `Il testo deve contenere “${text}”.`,
  email: 'Inserisci un indirizzo di posta elettronica valido.',
  url: 'Inserisci un indirizzo web valido.',
  date: 'Inserisci una data valida, ad esempio 2030-01-31.',
  time: 'Inserisci un orario valido.',
  dateTime: 'Inserisci una data e un orario validi.',
  hostname: 'Inserisci un nome di dominio valido.',
  ipAddress: 'Inserisci un indirizzo IP valido.',
  phone: 'Inserisci un numero di telefono con il prefisso internazionale, ad esempio +12025550123.',
  creditCard: 'Inserisci un numero di carta valido.',
  emoji: 'Usa solo emoji.',
  namedFormat: ({ text }) => `Usa il formato ${text}.`,
  formatWithExample: ({ example }) => `Usa un formato come “${example}”.`,
  format: 'Usa il formato richiesto.',
  earliest: ({ limit }) => `Scegli ${kindOf(limit)} uguale o successiva a questa: ${moment(limit)}.`,
  latest: ({ limit }) => `Scegli ${kindOf(limit)} uguale o precedente a questa: ${moment(limit)}.`,
  after: ({ limit }) => `Scegli ${kindOf(limit)} successiva a questa: ${moment(limit)}.`,
  before: ({ limit }) => `Scegli ${kindOf(limit)} precedente a questa: ${moment(limit)}.`,
  minItems: ({ limit }) =>
    count(limit, {
      one: 'Indica almeno # elemento.',
      many: 'Indica almeno # di elementi.',
      other: 'Indica almeno # elementi.'
    }),
  maxItems: ({ limit }) =>
    count(limit, {
      one: 'Indica al massimo # elemento.',
      many: 'Indica al massimo # di elementi.',
      other: 'Indica al massimo # elementi.'
    }),
  exactItems: ({ limit }) =>
    count(limit, { one: 'Indica esattamente # elemento.', other: 'Indica esattamente # elementi.' }),
  uniqueItems: 'Rimuovi gli elementi duplicati.',
  minContains: ({ limit }) =>
    count(limit, {
      one: 'Indica almeno # elemento conforme ai requisiti.',
      many: 'Indica almeno # di elementi conformi ai requisiti.',
      other: 'Indica almeno # elementi conformi ai requisiti.'
    }),
  containsBetween: ({ min, max }) =>
    `Il numero di elementi conformi ai requisiti deve essere compreso tra ${number(min)} e ${number(max)}.`,
  minProperties: ({ limit }) =>
    count(limit, {
      one: 'Compila almeno # campo.',
      many: 'Compila almeno # di campi.',
      other: 'Compila almeno # campi.'
    }),
  maxProperties: ({ limit }) =>
    count(limit, {
      one: 'Compila al massimo # campo.',
      many: 'Compila al massimo # di campi.',
      other: 'Compila al massimo # campi.'
    }),
  exactProperties: ({ limit }) =>
    count(limit, { one: 'Compila esattamente # campo.', other: 'Compila esattamente # campi.' }),
  sameAs: 'I due valori non coincidono.',
  tooEarly: ({ other }) => `È troppo presto rispetto a “${other}”.`,
  tooLate: ({ other }) => `È troppo tardi rispetto a “${other}”.`,
  tooSmall: ({ other }) => `Il valore è troppo basso rispetto a “${other}”.`,
  tooLarge: ({ other }) => `Il valore è troppo alto rispetto a “${other}”.`,
  disagrees: 'Questo dato non è coerente con un altro dato inserito.',
  once: 'Indicalo una sola volta.',
  repeatParameter: 'Ripeti il parametro per ogni valore, senza virgole.',
  encodePlus: 'Scrivi %2B al posto di + nell’indirizzo.',
  oneRequired: 'Mancano alcuni dati obbligatori.',
  oneRequiredOf: ({ titles }) => `Compila ${or(quoted(titles))}.`,
  onlyOne: 'Alcuni di questi dati non sono compatibili tra loro.',
  onlyOneOf: ({ titles }) => `Compila solo uno di questi campi: ${or(quoted(titles))}.`,
  forbidden: 'Alcuni di questi dati non sono consentiti qui.',
  either: 'Inserisci un valore valido.',
  noForm: 'Controlla quanto hai inserito.',
  manyForms: 'Questo dato è ambiguo.',
  unknownForm: 'Scegli una delle opzioni disponibili.',
  unacceptable: 'Non è stato possibile accettare i dati inseriti.',
  emptyBody: 'Non è stato inviato alcun dato.',
  emptyJsonBody: 'Non è stato inviato alcun dato. Invia dei dati oppure ometti l’intestazione Content-Type.',
  badCompression: 'Non è stato possibile decomprimere i dati.',
  malformedJson: 'Non è stato possibile leggere i dati inviati.',
  jsonSyntax: ({ line, column }) =>
    `I dati contengono un errore alla riga ${number(line)}, colonna ${number(column)}.`,
  badEncoding: ({ line, column }) =>
    `I dati contengono un carattere illeggibile alla riga ${number(line)}, colonna ${number(column)}. Salvali in UTF-8.`,
  forbiddenKey: ({ key }) => `I dati non devono contenere il nome “${key}”.`,
  wrongLength: 'I dati non sono arrivati per intero.',
  malformedForm: 'Non è stato possibile leggere il modulo.',
  unreadForm: 'Il modulo non può essere inviato in questo modo.',
  moreErrors: 'Ci sono altri errori oltre a quelli mostrati.',
  tooLargeToCheck: 'Non è stato possibile controllare tutto, quindi potrebbero esserci altri errori.',

  noRoute: ({ path }) => `All’indirizzo ${path} non è stato trovato nulla.`,
  wrongMethod: ({ method, path }) => `L’indirizzo ${path} non accetta il metodo ${method}.`,
  bodyTooLarge: ({ bytes }) =>
    count(bytes, {
      one: 'I dati superano il limite di # byte.',
      many: 'I dati superano il limite di # di byte.',
      other: 'I dati superano il limite di # byte.'
    }),
  unsupportedType: ({ mediaType }) => `I dati di tipo ${mediaType} non sono supportati.`,
  unsupportedCharset: ({ charset }) => `La codifica dei caratteri ${charset} non è supportata.`,
  noContentType: 'Il tipo dei dati non è stato indicato.',
  malformedContentType: 'Il tipo dei dati non è stato indicato correttamente.',
  notLocal: 'Non è possibile reindirizzarti a un altro sito.',
  malformedUrl: 'L’indirizzo non è valido.',
  longParameter: 'Una parte dell’indirizzo è troppo lunga.',
  timedOut: 'La richiesta non è arrivata in tempo.',
  largeHeaders: 'La richiesta è troppo grande. Prova a eliminare i cookie.',
  malformedHttp: 'Non è stato possibile leggere la richiesta.',
  shuttingDown: 'Il server è in fase di arresto. Riprova tra poco.',
  validationTitle: 'Controlla i dati inseriti.',
  pageStatus: ({ status }) => `Errore ${status}`,
  pageOurFault: 'Il problema dipende da noi. Riprova tra poco.',
  pageMore: 'Maggiori informazioni su questo problema',
  pageReport: 'Se segnali il problema, indica questo riferimento:',

  titles: {
    400: 'Richiesta non valida',
    401: 'Non autorizzato',
    402: 'Pagamento richiesto',
    403: 'Accesso negato',
    404: 'Non trovato',
    405: 'Metodo non consentito',
    406: 'Non accettabile',
    407: 'Autenticazione proxy richiesta',
    408: 'Tempo della richiesta scaduto',
    409: 'Conflitto',
    410: 'Non più disponibile',
    411: 'Lunghezza richiesta',
    412: 'Precondizione non soddisfatta',
    413: 'Contenuto troppo grande',
    414: 'URI troppo lungo',
    415: 'Tipo di contenuto non supportato',
    416: 'Intervallo non disponibile',
    417: 'Aspettativa non soddisfatta',
    421: 'Richiesta indirizzata in modo errato',
    422: 'Entità non elaborabile',
    423: 'Bloccato',
    424: 'Dipendenza non soddisfatta',
    425: 'Troppo presto',
    426: 'Aggiornamento richiesto',
    428: 'Precondizione richiesta',
    429: 'Troppe richieste',
    431: 'Intestazioni della richiesta troppo grandi',
    451: 'Non disponibile per motivi legali',
    500: 'Si è verificato un errore durante l’elaborazione della richiesta.',
    501: 'Non implementato',
    502: 'Gateway non valido',
    503: 'Servizio non disponibile',
    504: 'Tempo di attesa del gateway scaduto',
    505: 'Versione HTTP non supportata',
    506: 'Anche la variante negozia',
    507: 'Spazio di archiviazione insufficiente',
    508: 'Rilevato ciclo infinito',
    510: 'Non esteso',
    511: 'Autenticazione di rete richiesta',
    '4xx': 'Errore del client',
    '5xx': 'Errore del server'
  }
})
