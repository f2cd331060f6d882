import { builtIn } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { formatsFor } from './intl.js'

const { number, count, or, moment } = formatsFor('pl')
const quoted = (texts: string[]): string[] => texts.map((text) => `„${text}”`)

/** Polish messages for the person at a form. Pass it in the `locales` option. */
export const pl: Locale = builtIn<Required<Locale>>({
  tag: 'pl',

  required: 'To pole jest wymagane.',
  requiredWith: 'To pole również jest wymagane.',
  notAllowed: 'To pole jest niedozwolone.',
  badName: 'Ta nazwa jest niedozwolona.',
  rejected: 'Ta wartość jest niedozwolona.',
  invalid: 'Podaj poprawną wartość.',
  number: 'Podaj liczbę.',
  integer: 'Podaj liczbę całkowitą.',
  boolean: 'Wybierz „Tak” lub „Nie”.',
  text: 'Wpisz tekst.',
  list: 'Podaj listę.',
  object: 'Podaj grupę pól.',
  file: 'Wybierz plik.',
  anyDate: 'Podaj datę, na przykład 2030-01-31.',
  type: 'Podaj poprawną wartość.',
  checked: 'Zaznacz tę opcję, aby kontynuować.',
  choice: ({ choices }) => `Wybierz opcję ${or(quoted(choices))}.`,
  manyChoices: 'Wybierz jedną z dostępnych opcji.',
  minimum: ({ limit }) => `Podaj wartość nie mniejszą niż ${number(limit)}.`,
  maximum: ({ limit }) => `Podaj wartość nie większą niż ${number(limit)}.`,
  exclusiveMinimum: ({ limit }) => `Podaj wartość większą niż ${number(limit)}.`,
  exclusiveMaximum: ({ limit }) => `Podaj wartość mniejszą niż ${number(limit)}.`,
  multipleOf: ({ limit }) => `Podaj wielokrotność liczby ${number(limit)}.`,
  minLength: ({ limit }) =>
    count(limit, {
      one: 'Wpisz co najmniej # znak.',
      few: 'Wpisz co najmniej # znaki.',
      many: 'Wpisz co najmniej # znaków.',
      other: 'Wpisz co najmniej # znaku.'
    }),
  maxLength: ({ limit }) =>
    count(limit, {
      one: 'Wpisz maksymalnie # znak.',
      few: 'Wpisz maksymalnie # znaki.',
      many: 'Wpisz maksymalnie # znaków.',
      other: 'Wpisz maksymalnie # znaku.'
    }),
  exactLength: ({ limit }) =>
    count(limit, {
      one: 'Wpisz dokładnie # znak.',
      few: 'Wpisz dokładnie # znaki.',
      other: 'Wpisz dokładnie # znaków.'
    }),
  minBytes: ({ limit }) =>
    count(limit, {
      one: 'Rozmiar musi wynosić co najmniej # bajt.',
      few: 'Rozmiar musi wynosić co najmniej # bajty.',
      other: 'Rozmiar musi wynosić co najmniej # bajtów.'
    }),
  maxBytes: ({ limit }) =>
    count(limit, {
      one: 'Rozmiar musi wynosić co najwyżej # bajt.',
      few: 'Rozmiar musi wynosić co najwyżej # bajty.',
      other: 'Rozmiar musi wynosić co najwyżej # bajtów.'
    }),
  exactBytes: ({ limit }) =>
    count(limit, {
      one: 'Rozmiar musi wynosić dokładnie # bajt.',
      few: 'Rozmiar musi wynosić dokładnie # bajty.',
      other: 'Rozmiar musi wynosić dokładnie # bajtów.'
    }),
  minWords: ({ limit }) =>
    count(limit, {
      one: 'Wpisz co najmniej # słowo.',
      few: 'Wpisz co najmniej # słowa.',
      other: 'Wpisz co najmniej # słów.'
    }),
  maxWords: ({ limit }) =>
    count(limit, {
      one: 'Wpisz co najwyżej # słowo.',
      few: 'Wpisz co najwyżej # słowa.',
      other: 'Wpisz co najwyżej # słów.'
    }),
  exactWords: ({ limit }) =>
    count(limit, {
      one: 'Wpisz dokładnie # słowo.',
      few: 'Wpisz dokładnie # słowa.',
      other: 'Wpisz dokładnie # słów.'
    }),
  fileType: ({ choices }) => `Wybierz plik typu ${or(choices)}.`,
  empty: 'Pozostaw to pole puste.',
  digits: 'Użyj tylko cyfr.',
  lowercase: 'Nie używaj wielkich liter.',
  uppercase: 'Nie używaj małych liter.',
  trimmed: 'Usuń spacje z początku i końca.',
  excludes: ({ text }) => `Wartość nie może zawierać „${text}”.`,
  pattern: 'Użyj wymaganego formatu.',
  patternWithExample: ({ example }) => `Użyj wymaganego formatu, na przykład „${example}”.`,
  startsWith: ({ text }) => `Tekst musi zaczynać się od „${text}”.`,
  endsWith: ({ text }) => `Tekst musi kończyć się na „${text}”.`,
  includes: ({ text }) => `Tekst musi zawierać „${text}”.`,
  email: 'Podaj poprawny adres e-mail.',
  url: 'Podaj poprawny adres internetowy.',
  date: 'Podaj poprawną datę, na przykład 2030-01-31.',
  time: 'Podaj poprawną godzinę.',
  dateTime: 'Podaj poprawną datę i godzinę.',
  hostname: 'Podaj poprawną nazwę domeny.',
  ipAddress: 'Podaj poprawny adres IP.',
  phone: 'Podaj numer telefonu z numerem kierunkowym kraju, na przykład +12025550123.',
  creditCard: 'Podaj poprawny numer karty.',
  emoji: 'Użyj tylko emoji.',
  namedFormat: ({ text }) => `Użyj formatu ${text}.`,
  formatWithExample: ({ example }) => `Użyj formatu takiego jak „${example}”.`,
  format: 'Użyj wymaganego formatu.',
  earliest: ({ limit }) => `Wybierz termin nie wcześniejszy niż ${moment(limit)}.`,
  latest: ({ limit }) => `Wybierz termin nie późniejszy niż ${moment(limit)}.`,
  after: ({ limit }) => `Wybierz termin późniejszy niż ${moment(limit)}.`,
  before: ({ limit }) => `Wybierz termin wcześniejszy niż ${moment(limit)}.`,
  minItems: ({ limit }) =>
    count(limit, {
      one: 'Podaj co najmniej # pozycję.',
      few: 'Podaj co najmniej # pozycje.',
      many: 'Podaj co najmniej # pozycji.',
      other: 'Podaj co najmniej # pozycji.'
    }),
  maxItems: ({ limit }) =>
    count(limit, {
      one: 'Podaj maksymalnie # pozycję.',
      few: 'Podaj maksymalnie # pozycje.',
      many: 'Podaj maksymalnie # pozycji.',
      other: 'Podaj maksymalnie # pozycji.'
    }),
  exactItems: ({ limit }) =>
    count(limit, {
      one: 'Podaj dokładnie # pozycję.',
      few: 'Podaj dokładnie # pozycje.',
      other: 'Podaj dokładnie # pozycji.'
    }),
  uniqueItems: 'Usuń powtarzające się pozycje.',
  minContains: ({ limit }) =>
    count(limit, {
      one: 'Podaj co najmniej # pasującą pozycję.',
      few: 'Podaj co najmniej # pasujące pozycje.',
      many: 'Podaj co najmniej # pasujących pozycji.',
      other: 'Podaj co najmniej # pasującej pozycji.'
    }),
  containsBetween: ({ min, max }) =>
    `Liczba pasujących pozycji musi wynosić od ${number(min)} do ${number(max)}.`,
  minProperties: ({ limit }) =>
    count(limit, {
      one: 'Wypełnij co najmniej # pole.',
      few: 'Wypełnij co najmniej # pola.',
      many: 'Wypełnij co najmniej # pól.',
      other: 'Wypełnij co najmniej # pola.'
    }),
  maxProperties: ({ limit }) =>
    count(limit, {
      one: 'Wypełnij maksymalnie # pole.',
      few: 'Wypełnij maksymalnie # pola.',
      many: 'Wypełnij maksymalnie # pól.',
      other: 'Wypełnij maksymalnie # pola.'
    }),
  exactProperties: ({ limit }) =>
    count(limit, {
      one: 'Wypełnij dokładnie # pole.',
      few: 'Wypełnij dokładnie # pola.',
      other: 'Wypełnij dokładnie # pól.'
    }),
  sameAs: 'Podane wartości nie są takie same.',
  tooEarly: ({ other }) => `Termin jest zbyt wczesny w stosunku do pola „${other}”.`,
  tooLate: ({ other }) => `Termin jest zbyt późny w stosunku do pola „${other}”.`,
  tooSmall: ({ other }) => `Wartość jest zbyt mała w stosunku do pola „${other}”.`,
  tooLarge: ({ other }) => `Wartość jest zbyt duża w stosunku do pola „${other}”.`,
  disagrees: 'Ta wartość nie zgadza się z inną podaną wartością.',
  once: 'Podaj tę wartość tylko raz.',
  repeatParameter: 'Powtórz parametr dla każdej wartości, bez przecinków.',
  encodePlus: 'Zapisz znak + w adresie jako %2B.',
  oneRequired: 'Brakuje wymaganych informacji.',
  oneRequiredOf: ({ titles }) => `Wypełnij pole ${or(quoted(titles))}.`,
  onlyOne: 'Niektóre z tych danych wzajemnie się wykluczają.',
  onlyOneOf: ({ titles }) => `Wypełnij tylko jedno z tych pól: ${or(quoted(titles))}.`,
  forbidden: 'Niektóre z tych danych są tutaj niedozwolone.',
  either: 'Podaj poprawną wartość.',
  noForm: 'Sprawdź wpisane dane.',
  manyForms: 'Ta wartość jest niejednoznaczna.',
  unknownForm: 'Wybierz jedną z dostępnych opcji.',
  unacceptable: 'Nie udało się przyjąć podanych danych.',
  emptyBody: 'Nie wysłano żadnych danych.',
  emptyJsonBody: 'Nie wysłano żadnych danych. Wyślij dane lub pomiń nagłówek Content-Type.',
  badCompression: 'Nie udało się rozpakować danych.',
  malformedJson: 'Nie udało się odczytać wysłanych danych.',
  jsonSyntax: ({ line, column }) =>
    `Dane zawierają błąd w wierszu ${number(line)}, w kolumnie ${number(column)}.`,
  badEncoding: ({ line, column }) =>
    `Dane zawierają nieczytelny znak w wierszu ${number(line)}, w kolumnie ${number(column)}. Zapisz je w kodowaniu UTF-8.`,
  forbiddenKey: ({ key }) => `Dane nie mogą zawierać nazwy „${key}”.`,
  wrongLength: 'Dane nie dotarły w całości.',
  malformedForm: 'Nie udało się odczytać formularza.',
  unreadForm: 'Formularza nie można wysłać w ten sposób.',
  moreErrors: 'Błędów jest więcej, niż pokazano.',
  tooLargeToCheck: 'Nie udało się sprawdzić wszystkiego, więc błędów może być więcej.',

  noRoute: ({ path }) => `Pod adresem ${path} niczego nie znaleziono.`,
  wrongMethod: ({ method, path }) => `Pod adresem ${path} nie można użyć metody ${method}.`,
  bodyTooLarge: ({ bytes }) =>
    count(bytes, {
      one: 'Dane przekraczają limit wynoszący # bajt.',
      few: 'Dane przekraczają limit wynoszący # bajty.',
      many: 'Dane przekraczają limit wynoszący # bajtów.',
      other: 'Dane przekraczają limit wynoszący # bajta.'
    }),
  unsupportedType: ({ mediaType }) => `Dane typu ${mediaType} nie są obsługiwane.`,
  unsupportedCharset: ({ charset }) => `Zestaw znaków ${charset} nie jest obsługiwany.`,
  noContentType: 'Nie podano typu danych.',
  malformedContentType: 'Typ danych podano niepoprawnie.',
  notLocal: 'Przekierowanie do innej witryny nie jest możliwe.',
  malformedUrl: 'Adres jest niepoprawny.',
  longParameter: 'Część adresu jest za długa.',
  timedOut: 'Żądanie nie dotarło na czas.',
  largeHeaders: 'Żądanie jest za duże. Spróbuj usunąć pliki cookie.',
  malformedHttp: 'Nie udało się odczytać żądania.',
  shuttingDown: 'Trwa wyłączanie serwera. Spróbuj ponownie za chwilę.',
  validationTitle: 'Sprawdź wprowadzone dane.',
  pageStatus: ({ status }) => `Błąd ${status}`,
  pageOurFault: 'Problem leży po naszej stronie. Spróbuj ponownie za chwilę.',
  pageMore: 'Więcej o tym problemie',
  pageReport: 'Zgłaszając problem, podaj ten identyfikator:',

  titles: {
    400: 'Nieprawidłowe żądanie',
    401: 'Brak autoryzacji',
    402: 'Wymagana płatność',
    403: 'Dostęp zabroniony',
    404: 'Nie znaleziono',
    405: 'Niedozwolona metoda',
    406: 'Nie do przyjęcia',
    407: 'Wymagane uwierzytelnienie na serwerze proxy',
    408: 'Przekroczono limit czasu żądania',
    409: 'Konflikt',
    410: 'Zasób usunięty',
    411: 'Wymagana długość',
    412: 'Niespełniony warunek wstępny',
    413: 'Zbyt duża zawartość',
    414: 'Zbyt długi adres URI',
    415: 'Nieobsługiwany typ danych',
    416: 'Niedostępny zakres',
    417: 'Niespełnione oczekiwanie',
    421: 'Błędnie skierowane żądanie',
    422: 'Nie można przetworzyć danych',
    423: 'Zablokowano',
    424: 'Błąd zależności',
    425: 'Za wcześnie',
    426: 'Wymagana zmiana protokołu',
    428: 'Wymagany warunek wstępny',
    429: 'Zbyt wiele żądań',
    431: 'Zbyt duże nagłówki żądania',
    451: 'Niedostępne z przyczyn prawnych',
    500: 'Podczas przetwarzania żądania wystąpił błąd.',
    501: 'Nie zaimplementowano',
    502: 'Błąd bramy',
    503: 'Usługa niedostępna',
    504: 'Przekroczono limit czasu bramy',
    505: 'Nieobsługiwana wersja HTTP',
    506: 'Wariant również negocjuje',
    507: 'Za mało miejsca',
    508: 'Wykryto pętlę',
    510: 'Brak rozszerzenia',
    511: 'Wymagane uwierzytelnienie w sieci',
    '4xx': 'Błąd klienta',
    '5xx': 'Błąd serwera'
  }
})
