import type { Locale } from '../messages/index.js'
import { formatsFor } from './intl.js'

const { number, count, or, moment } = formatsFor('it')
const quoted = (texts: string[]): string[] => texts.map((text) => `“${text}”`)

/** Italian messages for the person at a form. Pass it in the `locales` option. */
export const it: Locale = {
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
  pattern: 'Usa il formato richiesto.',
  patternWithExample: ({ example }) => `Usa il formato richiesto, ad esempio “${example}”.`,
  startsWith: ({ text }) => `Il testo deve iniziare con “${text}”.`,
  endsWith: ({ text }) => `Il testo deve terminare con “${text}”.`,
  includes: ({ text }) => `Il testo deve contenere “${text}”.`,
  email: 'Inserisci un indirizzo di posta elettronica valido.',
  url: 'Inserisci un indirizzo web valido.',
  date: 'Inserisci una data valida.',
  time: 'Inserisci un orario valido.',
  dateTime: 'Inserisci una data e un orario validi.',
  hostname: 'Inserisci un nome di dominio valido.',
  ipAddress: 'Inserisci un indirizzo IP valido.',
  format: 'Usa il formato richiesto.',
  earliest: ({ limit }) => `Scegli una data o un’ora uguale o successiva a questa: ${moment(limit)}.`,
  latest: ({ limit }) => `Scegli una data o un’ora uguale o precedente a questa: ${moment(limit)}.`,
  after: ({ limit }) => `Scegli una data o un’ora successiva a questa: ${moment(limit)}.`,
  before: ({ limit }) => `Scegli una data o un’ora precedente a questa: ${moment(limit)}.`,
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
  sameAs: 'I due valori non coincidono.',
  disagrees: 'Questo dato non è coerente con un altro dato inserito.',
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
}
