import { builtIn } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { formatsFor, isTimeOfDay } from './intl.js'

const { number, count, or, moment } = formatsFor('fr')
const quote = (text: string): string => `«\u202f${text}\u202f»`
const kindOf = (limit: unknown): string => (isTimeOfDay(limit) ? 'une heure' : 'une date')
const quoted = (texts: string[]): string[] => texts.map(quote)

/** French messages for the person at a form. Pass it in the `locales` option. */
export const fr: Locale = builtIn<Required<Locale>>({
  tag: 'fr',

  required: 'Ce champ est obligatoire.',
  requiredWith: 'Ce champ est également obligatoire.',
  notAllowed: 'Ce champ n’est pas autorisé.',
  badName: 'Ce nom n’est pas autorisé.',
  rejected: 'Cette valeur n’est pas autorisée.',
  invalid: 'Saisissez une valeur valide.',
  number: 'Saisissez un nombre.',
  integer: 'Saisissez un nombre entier.',
  boolean: 'Répondez par oui ou par non.',
  text: 'Saisissez un texte.',
  list: 'Indiquez une liste.',
  object: 'Indiquez un groupe de champs.',
  file: 'Choisissez un fichier.',
  anyDate: 'Saisissez une date, par exemple 2030-01-31.',
  type: 'Saisissez une valeur valide.',
  checked: 'Cochez cette option pour continuer.',
  choice: ({ choices }) => `Choisissez ${or(quoted(choices))}.`,
  manyChoices: 'Choisissez l’une des options proposées.',
  minimum: ({ limit }) => `La valeur doit être supérieure ou égale à ${number(limit)}.`,
  maximum: ({ limit }) => `La valeur doit être inférieure ou égale à ${number(limit)}.`,
  exclusiveMinimum: ({ limit }) => `La valeur doit être strictement supérieure à ${number(limit)}.`,
  exclusiveMaximum: ({ limit }) => `La valeur doit être strictement inférieure à ${number(limit)}.`,
  multipleOf: ({ limit }) => `Saisissez un multiple de ${number(limit)}.`,
  minLength: ({ limit }) =>
    count(limit, {
      one: 'Saisissez au moins # caractère.',
      many: 'Saisissez au moins # de caractères.',
      other: 'Saisissez au moins # caractères.'
    }),
  maxLength: ({ limit }) =>
    count(limit, {
      one: 'Saisissez # caractère au maximum.',
      many: 'Saisissez # de caractères au maximum.',
      other: 'Saisissez # caractères au maximum.'
    }),
  exactLength: ({ limit }) =>
    count(limit, { one: 'Saisissez exactement # caractère.', other: 'Saisissez exactement # caractères.' }),
  minBytes: ({ limit }) =>
    count(limit, {
      one: 'La taille doit être au minimum de # octet.',
      other: 'La taille doit être au minimum de # octets.'
    }),
  maxBytes: ({ limit }) =>
    count(limit, {
      one: 'La taille doit être au maximum de # octet.',
      other: 'La taille doit être au maximum de # octets.'
    }),
  exactBytes: ({ limit }) =>
    count(limit, {
      one: 'La taille doit être exactement de # octet.',
      other: 'La taille doit être exactement de # octets.'
    }),
  minWords: ({ limit }) =>
    count(limit, { one: 'Saisissez au minimum # mot.', other: 'Saisissez au minimum # mots.' }),
  maxWords: ({ limit }) =>
    count(limit, { one: 'Saisissez au maximum # mot.', other: 'Saisissez au maximum # mots.' }),
  exactWords: ({ limit }) =>
    count(limit, { one: 'Saisissez exactement # mot.', other: 'Saisissez exactement # mots.' }),
  fileType: ({ choices }) => `Choisissez un fichier de type ${or(choices)}.`,
  empty: 'Laissez ce champ vide.',
  digits: 'Utilisez uniquement des chiffres.',
  lowercase: 'N’utilisez pas de majuscules.',
  uppercase: 'N’utilisez pas de minuscules.',
  trimmed: 'Supprimez les espaces au début et à la fin.',
  excludes: ({ text }) => `N’incluez pas ${quote(text)}.`,
  pattern: 'Respectez le format demandé.',
  patternWithExample: ({ example }) => `Respectez le format demandé, par exemple ${quote(example)}.`,
  startsWith: ({ text }) => `Votre saisie doit commencer par ${quote(text)}.`,
  endsWith: ({ text }) => `Votre saisie doit se terminer par ${quote(text)}.`,
  includes: ({ text }) => `Votre saisie doit contenir ${quote(text)}.`,
  email: 'Saisissez une adresse électronique valide.',
  url: 'Saisissez une adresse web valide.',
  date: 'Saisissez une date valide, par exemple 2030-01-31.',
  time: 'Saisissez une heure valide.',
  dateTime: 'Saisissez une date et une heure valides.',
  hostname: 'Saisissez un nom de domaine valide.',
  ipAddress: 'Saisissez une adresse IP valide.',
  phone: 'Saisissez un numéro de téléphone avec l’indicatif du pays, par exemple +33199001234.',
  creditCard: 'Saisissez un numéro de carte valide.',
  emoji: 'Utilisez uniquement des émojis.',
  namedFormat: ({ text }) => `Utilisez le format ${text}.`,
  formatWithExample: ({ example }) => `Utilisez un format tel que ${quote(example)}.`,
  format: 'Respectez le format demandé.',
  earliest: ({ limit }) =>
    `Choisissez ${kindOf(limit)} égale ou postérieure à celle-ci\u202f: ${moment(limit)}.`,
  latest: ({ limit }) =>
    `Choisissez ${kindOf(limit)} égale ou antérieure à celle-ci\u202f: ${moment(limit)}.`,
  after: ({ limit }) => `Choisissez ${kindOf(limit)} postérieure à celle-ci\u202f: ${moment(limit)}.`,
  before: ({ limit }) => `Choisissez ${kindOf(limit)} antérieure à celle-ci\u202f: ${moment(limit)}.`,
  minItems: ({ limit }) =>
    count(limit, {
      one: 'Indiquez au moins # élément.',
      many: 'Indiquez au moins # d’éléments.',
      other: 'Indiquez au moins # éléments.'
    }),
  maxItems: ({ limit }) =>
    count(limit, {
      one: 'Indiquez # élément au maximum.',
      many: 'Indiquez # d’éléments au maximum.',
      other: 'Indiquez # éléments au maximum.'
    }),
  exactItems: ({ limit }) =>
    count(limit, { one: 'Indiquez exactement # élément.', other: 'Indiquez exactement # éléments.' }),
  uniqueItems: 'Supprimez les doublons.',
  minContains: ({ limit }) =>
    count(limit, {
      one: 'Indiquez au moins # élément conforme aux critères.',
      many: 'Indiquez au moins # d’éléments conformes aux critères.',
      other: 'Indiquez au moins # éléments conformes aux critères.'
    }),
  containsBetween: ({ min, max }) =>
    `Le nombre d’éléments conformes aux critères doit être compris entre ${number(min)} et ${number(max)}.`,
  minProperties: ({ limit }) =>
    count(limit, {
      one: 'Renseignez au moins # champ.',
      many: 'Renseignez au moins # de champs.',
      other: 'Renseignez au moins # champs.'
    }),
  maxProperties: ({ limit }) =>
    count(limit, {
      one: 'Renseignez # champ au maximum.',
      many: 'Renseignez # de champs au maximum.',
      other: 'Renseignez # champs au maximum.'
    }),
  exactProperties: ({ limit }) =>
    count(limit, { one: 'Remplissez exactement # champ.', other: 'Remplissez exactement # champs.' }),
  sameAs: 'Les deux saisies ne sont pas identiques.',
  tooEarly: ({ other }) => `C’est trop tôt par rapport à ${quote(other)}.`,
  tooLate: ({ other }) => `C’est trop tard par rapport à ${quote(other)}.`,
  tooSmall: ({ other }) => `La valeur est trop petite par rapport à ${quote(other)}.`,
  tooLarge: ({ other }) => `La valeur est trop grande par rapport à ${quote(other)}.`,
  disagrees: 'Cette information ne concorde pas avec une autre saisie.',
  once: 'Ne l’indiquez qu’une seule fois.',
  repeatParameter: 'Répétez le paramètre pour chaque valeur, sans virgules.',
  encodePlus: 'Écrivez %2B à la place de + dans l’adresse.',
  oneRequired: 'Il manque des informations obligatoires.',
  oneRequiredOf: ({ titles }) => `Renseignez ${or(quoted(titles))}.`,
  onlyOne: 'Certaines de ces informations sont incompatibles entre elles.',
  onlyOneOf: ({ titles }) => `Renseignez un seul de ces champs\u202f: ${or(quoted(titles))}.`,
  forbidden: 'Certaines de ces informations ne sont pas autorisées ici.',
  either: 'Saisissez une valeur valide.',
  noForm: 'Vérifiez votre saisie.',
  manyForms: 'Cette saisie est ambiguë.',
  unknownForm: 'Choisissez l’une des options proposées.',
  unacceptable: 'Vos informations n’ont pas pu être acceptées.',
  emptyBody: 'Aucune donnée n’a été envoyée.',
  emptyJsonBody: 'Aucune donnée n’a été envoyée. Envoyez des données ou omettez l’en-tête Content-Type.',
  badCompression: 'Les données n’ont pas pu être décompressées.',
  malformedJson: 'Les données envoyées n’ont pas pu être lues.',
  jsonSyntax: ({ line, column }) =>
    `Les données contiennent une erreur à la ligne ${number(line)}, colonne ${number(column)}.`,
  badEncoding: ({ line, column }) =>
    `Les données contiennent un caractère illisible à la ligne ${number(line)}, colonne ${number(column)}. Enregistrez-les en UTF-8.`,
  forbiddenKey: ({ key }) => `Les données ne doivent pas contenir le nom ${quote(key)}.`,
  wrongLength: 'Les données n’ont pas été reçues en entier.',
  malformedForm: 'Le formulaire n’a pas pu être lu.',
  unreadForm: 'Le formulaire ne peut pas être envoyé de cette façon.',
  moreErrors: 'D’autres erreurs ne sont pas affichées.',
  tooLargeToCheck: 'Tout n’a pas pu être vérifié\u202f; il peut donc y avoir d’autres erreurs.',

  noRoute: ({ path }) => `L’adresse ${path} est introuvable.`,
  wrongMethod: ({ method, path }) => `L’adresse ${path} n’accepte pas la méthode ${method}.`,
  bodyTooLarge: ({ bytes }) =>
    count(bytes, {
      one: 'Les données dépassent la limite de # octet.',
      many: 'Les données dépassent la limite de # d’octets.',
      other: 'Les données dépassent la limite de # octets.'
    }),
  unsupportedType: ({ mediaType }) => `Les données de type ${mediaType} ne sont pas prises en charge.`,
  unsupportedCharset: ({ charset }) => `Le jeu de caractères ${charset} n’est pas pris en charge.`,
  noContentType: 'Le type des données n’a pas été indiqué.',
  malformedContentType: 'Le type des données n’a pas été indiqué correctement.',
  notLocal: 'Il n’est pas possible de vous rediriger vers un autre site.',
  malformedUrl: 'L’adresse n’est pas valide.',
  longParameter: 'Une partie de l’adresse est trop longue.',
  timedOut: 'La requête n’est pas arrivée à temps.',
  largeHeaders: 'La requête est trop volumineuse. Essayez de supprimer vos cookies.',
  malformedHttp: 'La requête n’a pas pu être lue.',
  shuttingDown: 'Le serveur est en cours d’arrêt. Veuillez réessayer dans un instant.',
  validationTitle: 'Veuillez vérifier les informations saisies.',
  pageStatus: ({ status }) => `Erreur ${status}`,
  pageOurFault: 'Le problème vient de chez nous. Veuillez réessayer dans un instant.',
  pageMore: 'En savoir plus sur ce problème',
  pageReport: 'Si vous signalez ce problème, merci d’indiquer cette référence\u202f:',

  titles: {
    400: 'Requête incorrecte',
    401: 'Non autorisé',
    402: 'Paiement requis',
    403: 'Accès interdit',
    404: 'Introuvable',
    405: 'Méthode non autorisée',
    406: 'Non acceptable',
    407: 'Authentification proxy requise',
    408: 'Délai de la requête dépassé',
    409: 'Conflit',
    410: 'Ressource supprimée',
    411: 'Longueur requise',
    412: 'Échec de la précondition',
    413: 'Contenu trop volumineux',
    414: 'URI trop long',
    415: 'Type de média non pris en charge',
    416: 'Plage non disponible',
    417: 'Attente non satisfaite',
    421: 'Requête mal dirigée',
    422: 'Contenu impossible à traiter',
    423: 'Verrouillé',
    424: 'Échec d’une dépendance',
    425: 'Trop tôt',
    426: 'Mise à niveau requise',
    428: 'Précondition requise',
    429: 'Trop de requêtes',
    431: 'En-têtes de la requête trop volumineux',
    451: 'Indisponible pour des raisons légales',
    500: 'Une erreur est survenue lors du traitement de votre demande.',
    501: 'Non implémenté',
    502: 'Passerelle incorrecte',
    503: 'Service indisponible',
    504: 'Délai de la passerelle dépassé',
    505: 'Version HTTP non prise en charge',
    506: 'La variante négocie également',
    507: 'Espace de stockage insuffisant',
    508: 'Boucle détectée',
    510: 'Non étendu',
    511: 'Authentification réseau requise',
    '4xx': 'Erreur du client',
    '5xx': 'Erreur du serveur'
  }
})
