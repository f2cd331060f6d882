import { builtIn } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { formatsFor, isTimeOfDay } from './intl.js'

const { number, count, or, moment } = formatsFor('es')
const kindOf = (limit: unknown): string => (isTimeOfDay(limit) ? 'una hora' : 'una fecha')
const quoted = (texts: string[]): string[] => texts.map((text) => `«${text}»`)

/** Spanish messages for the person at a form. Pass it in the `locales` option. */
export const es: Locale = builtIn<Required<Locale>>({
  tag: 'es',

  required: 'Este campo es obligatorio.',
  requiredWith: 'Este campo también es obligatorio.',
  notAllowed: 'Este campo no está permitido.',
  badName: 'Este nombre no está permitido.',
  rejected: 'Este valor no está permitido.',
  invalid: 'Introduce un valor válido.',
  number: 'Introduce un número.',
  integer: 'Introduce un número entero.',
  boolean: 'Elige «Sí» o «No».',
  text: 'Introduce un texto.',
  list: 'Indica una lista.',
  object: 'Indica un grupo de campos.',
  file: 'Elige un archivo.',
  anyDate: 'Introduce una fecha, como 2030-01-31.',
  type: 'Introduce un valor válido.',
  checked: 'Marca esta opción para continuar.',
  choice: ({ choices }) => `Elige ${or(quoted(choices))}.`,
  manyChoices: 'Elige una de las opciones disponibles.',
  minimum: ({ limit }) => `El valor debe ser mayor o igual que ${number(limit)}.`,
  maximum: ({ limit }) => `El valor debe ser menor o igual que ${number(limit)}.`,
  exclusiveMinimum: ({ limit }) => `El valor debe ser mayor que ${number(limit)}.`,
  exclusiveMaximum: ({ limit }) => `El valor debe ser menor que ${number(limit)}.`,
  multipleOf: ({ limit }) => `Introduce un múltiplo de ${number(limit)}.`,
  minLength: ({ limit }) =>
    count(limit, {
      one: 'Escribe al menos # carácter.',
      many: 'Escribe al menos # de caracteres.',
      other: 'Escribe al menos # caracteres.'
    }),
  maxLength: ({ limit }) =>
    count(limit, {
      one: 'Escribe como máximo # carácter.',
      many: 'Escribe como máximo # de caracteres.',
      other: 'Escribe como máximo # caracteres.'
    }),
  exactLength: ({ limit }) =>
    count(limit, { one: 'Usa exactamente # carácter.', other: 'Usa exactamente # caracteres.' }),
  minBytes: ({ limit }) =>
    count(limit, {
      one: 'El tamaño debe ser como mínimo de # byte.',
      other: 'El tamaño debe ser como mínimo de # bytes.'
    }),
  maxBytes: ({ limit }) =>
    count(limit, {
      one: 'El tamaño debe ser como máximo de # byte.',
      other: 'El tamaño debe ser como máximo de # bytes.'
    }),
  exactBytes: ({ limit }) =>
    count(limit, {
      one: 'El tamaño debe ser exactamente de # byte.',
      other: 'El tamaño debe ser exactamente de # bytes.'
    }),
  minWords: ({ limit }) =>
    count(limit, { one: 'Escribe como mínimo # palabra.', other: 'Escribe como mínimo # palabras.' }),
  maxWords: ({ limit }) =>
    count(limit, { one: 'Escribe como máximo # palabra.', other: 'Escribe como máximo # palabras.' }),
  exactWords: ({ limit }) =>
    count(limit, { one: 'Escribe exactamente # palabra.', other: 'Escribe exactamente # palabras.' }),
  fileType: ({ choices }) => `Elige un archivo de tipo ${or(choices)}.`,
  empty: 'Deja este campo vacío.',
  digits: 'Usa solo dígitos.',
  lowercase: 'No uses mayúsculas.',
  uppercase: 'No uses minúsculas.',
  trimmed: 'Quita los espacios del principio y del final.',
  excludes: ({ text }) => `No incluyas «${text}».`,
  pattern: 'Usa el formato solicitado.',
  patternWithExample: ({ example }) => `Usa un formato como «${example}».`,
  startsWith: ({ text }) => `Debe empezar por «${text}».`,
  endsWith: ({ text }) => `Debe terminar en «${text}».`,
  includes: ({ text }) => `Debe contener «${text}».`,
  email: 'Introduce una dirección de correo electrónico válida.',
  url: 'Introduce una dirección web válida.',
  date: 'Introduce una fecha válida, como 2030-01-31.',
  time: 'Introduce una hora válida.',
  dateTime: 'Introduce una fecha y una hora válidas.',
  hostname: 'Introduce un nombre de dominio válido.',
  ipAddress: 'Introduce una dirección IP válida.',
  phone: 'Introduce un teléfono con el prefijo del país, como +12025550123.',
  creditCard: 'Introduce un número de tarjeta válido.',
  emoji: 'Usa solo emojis.',
  namedFormat: ({ text }) => `Usa el formato ${text}.`,
  formatWithExample: ({ example }) => `Usa un formato como «${example}».`,
  format: 'Usa el formato solicitado.',
  earliest: ({ limit }) => `Elige ${kindOf(limit)} igual o posterior a esta: ${moment(limit)}.`,
  latest: ({ limit }) => `Elige ${kindOf(limit)} igual o anterior a esta: ${moment(limit)}.`,
  after: ({ limit }) => `Elige ${kindOf(limit)} posterior a esta: ${moment(limit)}.`,
  before: ({ limit }) => `Elige ${kindOf(limit)} anterior a esta: ${moment(limit)}.`,
  minItems: ({ limit }) =>
    count(limit, {
      one: 'Indica al menos # elemento.',
      many: 'Indica al menos # de elementos.',
      other: 'Indica al menos # elementos.'
    }),
  maxItems: ({ limit }) =>
    count(limit, {
      one: 'Indica como máximo # elemento.',
      many: 'Indica como máximo # de elementos.',
      other: 'Indica como máximo # elementos.'
    }),
  exactItems: ({ limit }) =>
    count(limit, { one: 'Indica exactamente # elemento.', other: 'Indica exactamente # elementos.' }),
  uniqueItems: 'Elimina los elementos repetidos.',
  minContains: ({ limit }) =>
    count(limit, {
      one: 'Indica al menos # elemento que cumpla los requisitos.',
      many: 'Indica al menos # de elementos que cumplan los requisitos.',
      other: 'Indica al menos # elementos que cumplan los requisitos.'
    }),
  containsBetween: ({ min, max }) =>
    `El número de elementos que cumplen los requisitos debe ser de ${number(min)} a ${number(max)}.`,
  minProperties: ({ limit }) =>
    count(limit, {
      one: 'Completa al menos # campo.',
      many: 'Completa al menos # de campos.',
      other: 'Completa al menos # campos.'
    }),
  maxProperties: ({ limit }) =>
    count(limit, {
      one: 'Completa como máximo # campo.',
      many: 'Completa como máximo # de campos.',
      other: 'Completa como máximo # campos.'
    }),
  exactProperties: ({ limit }) =>
    count(limit, { one: 'Rellena exactamente # campo.', other: 'Rellena exactamente # campos.' }),
  sameAs: 'Los dos valores no coinciden.',
  tooEarly: ({ other }) => `Es demasiado pronto respecto a «${other}».`,
  tooLate: ({ other }) => `Es demasiado tarde respecto a «${other}».`,
  tooSmall: ({ other }) => `El valor es demasiado bajo respecto a «${other}».`,
  tooLarge: ({ other }) => `El valor es demasiado alto respecto a «${other}».`,
  disagrees: 'Este dato no concuerda con otro de los indicados.',
  once: 'Indícalo una sola vez.',
  repeatParameter: 'Repite el parámetro para cada valor, sin comas.',
  encodePlus: 'Escribe + como %2B en la dirección.',
  oneRequired: 'Faltan datos obligatorios.',
  oneRequiredOf: ({ titles }) => `Completa ${or(quoted(titles))}.`,
  onlyOne: 'Algunos de estos datos son incompatibles entre sí.',
  onlyOneOf: ({ titles }) => `Completa solo uno de estos campos: ${or(quoted(titles))}.`,
  forbidden: 'Algunos de estos datos no se admiten aquí.',
  either: 'Introduce un valor válido.',
  noForm: 'Revisa lo que has introducido.',
  manyForms: 'Este dato es ambiguo.',
  unknownForm: 'Elige una de las opciones disponibles.',
  unacceptable: 'No se han podido aceptar los datos.',
  emptyBody: 'No se ha enviado ningún dato.',
  emptyJsonBody: 'No se ha enviado ningún dato. Envía datos u omite la cabecera Content-Type.',
  badCompression: 'No se han podido descomprimir los datos.',
  malformedJson: 'No se han podido leer los datos enviados.',
  jsonSyntax: ({ line, column }) =>
    `Los datos contienen un error en la línea ${number(line)}, columna ${number(column)}.`,
  badEncoding: ({ line, column }) =>
    `Los datos contienen un carácter ilegible en la línea ${number(line)}, columna ${number(column)}. Guárdalos en UTF-8.`,
  forbiddenKey: ({ key }) => `Los datos no pueden contener el nombre «${key}».`,
  wrongLength: 'Los datos no han llegado completos.',
  malformedForm: 'No se ha podido leer el formulario.',
  unreadForm: 'El formulario no se puede enviar de esta manera.',
  moreErrors: 'Hay más errores que no se muestran.',
  tooLargeToCheck: 'No se ha podido comprobar todo, así que puede haber más errores.',

  noRoute: ({ path }) => `En ${path} no se ha encontrado nada.`,
  wrongMethod: ({ method, path }) => `En ${path} no se permite el método ${method}.`,
  bodyTooLarge: ({ bytes }) =>
    count(bytes, {
      one: 'Los datos superan el límite de # byte.',
      many: 'Los datos superan el límite de # de bytes.',
      other: 'Los datos superan el límite de # bytes.'
    }),
  unsupportedType: ({ mediaType }) => `Los datos de tipo ${mediaType} no se admiten.`,
  unsupportedCharset: ({ charset }) => `El juego de caracteres ${charset} no se admite.`,
  noContentType: 'No se ha indicado el tipo de los datos.',
  malformedContentType: 'El tipo de los datos no se ha indicado correctamente.',
  notLocal: 'No es posible redirigirte a otro sitio.',
  malformedUrl: 'La dirección no es válida.',
  longParameter: 'Una parte de la dirección es demasiado larga.',
  timedOut: 'La solicitud no ha llegado a tiempo.',
  largeHeaders: 'La solicitud es demasiado grande. Prueba a borrar las cookies.',
  malformedHttp: 'No se ha podido leer la solicitud.',
  shuttingDown: 'El servidor se está apagando. Vuelve a intentarlo en unos instantes.',
  validationTitle: 'Revisa los datos introducidos.',
  pageStatus: ({ status }) => `Error ${status}`,
  pageOurFault: 'El problema es nuestro. Vuelve a intentarlo en unos instantes.',
  pageMore: 'Más información sobre este problema',
  pageReport: 'Si nos comunicas el problema, incluye esta referencia:',

  titles: {
    400: 'Solicitud incorrecta',
    401: 'No autorizado',
    402: 'Pago requerido',
    403: 'Acceso prohibido',
    404: 'No encontrado',
    405: 'Método no permitido',
    406: 'No aceptable',
    407: 'Se requiere autenticación del proxy',
    408: 'Tiempo de espera de la solicitud agotado',
    409: 'Conflicto',
    410: 'Ya no está disponible',
    411: 'Longitud requerida',
    412: 'Condición previa no cumplida',
    413: 'Contenido demasiado grande',
    414: 'URI demasiado largo',
    415: 'Tipo de contenido no admitido',
    416: 'Rango no disponible',
    417: 'Expectativa no cumplida',
    421: 'Solicitud mal dirigida',
    422: 'Entidad no procesable',
    423: 'Bloqueado',
    424: 'Dependencia fallida',
    425: 'Demasiado pronto',
    426: 'Actualización requerida',
    428: 'Condición previa requerida',
    429: 'Demasiadas solicitudes',
    431: 'Encabezados de la solicitud demasiado grandes',
    451: 'No disponible por razones legales',
    500: 'Se ha producido un error al procesar tu solicitud.',
    501: 'No implementado',
    502: 'Puerta de enlace incorrecta',
    503: 'Servicio no disponible',
    504: 'Tiempo de espera de la puerta de enlace agotado',
    505: 'Versión de HTTP no admitida',
    506: 'La variante también negocia',
    507: 'Almacenamiento insuficiente',
    508: 'Bucle detectado',
    510: 'No extendido',
    511: 'Se requiere autenticación de red',
    '4xx': 'Error del cliente',
    '5xx': 'Error del servidor'
  }
})
