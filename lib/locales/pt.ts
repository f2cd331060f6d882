// Brazilian usage.
import { builtIn } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { formatsFor, isTimeOfDay } from './intl.js'

const { number, count, or, moment } = formatsFor('pt')
const kindOf = (limit: unknown): string => (isTimeOfDay(limit) ? 'uma hora' : 'uma data')
const quoted = (texts: string[]): string[] => texts.map((text) => `“${text}”`)

/** Portuguese messages for the person at a form. Pass it in the `locales` option. */
export const pt: Locale = builtIn<Required<Locale>>({
  tag: 'pt',

  required: 'Este campo é obrigatório.',
  requiredWith: 'Este campo também é obrigatório.',
  notAllowed: 'Este campo não é permitido.',
  badName: 'Este nome não é permitido.',
  rejected: 'Este valor não é permitido.',
  invalid: 'Informe um valor válido.',
  number: 'Informe um número.',
  integer: 'Informe um número inteiro.',
  boolean: 'Escolha “Sim” ou “Não”.',
  text: 'Informe um texto.',
  list: 'Informe uma lista.',
  object: 'Informe um grupo de campos.',
  file: 'Escolha um arquivo.',
  anyDate: 'Informe uma data, como 2030-01-31.',
  type: 'Informe um valor válido.',
  checked: 'Marque esta opção para continuar.',
  choice: ({ choices }) => `Escolha ${or(quoted(choices))}.`,
  manyChoices: 'Escolha uma das opções disponíveis.',
  minimum: ({ limit }) => `Informe um valor maior ou igual a ${number(limit)}.`,
  maximum: ({ limit }) => `Informe um valor menor ou igual a ${number(limit)}.`,
  exclusiveMinimum: ({ limit }) => `Informe um valor maior que ${number(limit)}.`,
  exclusiveMaximum: ({ limit }) => `Informe um valor menor que ${number(limit)}.`,
  multipleOf: ({ limit }) => `Informe um múltiplo de ${number(limit)}.`,
  minLength: ({ limit }) =>
    count(limit, {
      one: 'Digite pelo menos # caractere.',
      many: 'Digite pelo menos # de caracteres.',
      other: 'Digite pelo menos # caracteres.'
    }),
  maxLength: ({ limit }) =>
    count(limit, {
      one: 'Digite no máximo # caractere.',
      many: 'Digite no máximo # de caracteres.',
      other: 'Digite no máximo # caracteres.'
    }),
  exactLength: ({ limit }) =>
    count(limit, { one: 'Use exatamente # caractere.', other: 'Use exatamente # caracteres.' }),
  minBytes: ({ limit }) =>
    count(limit, {
      one: 'O tamanho deve ser de no mínimo # byte.',
      other: 'O tamanho deve ser de no mínimo # bytes.'
    }),
  maxBytes: ({ limit }) =>
    count(limit, {
      one: 'O tamanho deve ser de no máximo # byte.',
      other: 'O tamanho deve ser de no máximo # bytes.'
    }),
  exactBytes: ({ limit }) =>
    count(limit, {
      one: 'O tamanho deve ser de exatamente # byte.',
      other: 'O tamanho deve ser de exatamente # bytes.'
    }),
  minWords: ({ limit }) =>
    count(limit, { one: 'Escreva no mínimo # palavra.', other: 'Escreva no mínimo # palavras.' }),
  maxWords: ({ limit }) =>
    count(limit, { one: 'Escreva no máximo # palavra.', other: 'Escreva no máximo # palavras.' }),
  exactWords: ({ limit }) =>
    count(limit, { one: 'Escreva exatamente # palavra.', other: 'Escreva exatamente # palavras.' }),
  fileType: ({ choices }) => `Escolha um arquivo do tipo ${or(choices)}.`,
  empty: 'Deixe este campo vazio.',
  digits: 'Use apenas dígitos.',
  lowercase: 'Não use letras maiúsculas.',
  uppercase: 'Não use letras minúsculas.',
  trimmed: 'Remova os espaços do início e do fim.',
  excludes: ({ text }) => `Não inclua “${text}”.`,
  pattern: 'Use o formato solicitado.',
  patternWithExample: ({ example }) => `Use um formato como “${example}”.`,
  startsWith: ({ text }) => `O texto deve começar com “${text}”.`,
  endsWith: ({ text }) => `O texto deve terminar com “${text}”.`,
  includes: ({ text }) => `O texto deve conter “${text}”.`,
  email: 'Informe um endereço de e-mail válido.',
  url: 'Informe um endereço de internet válido.',
  date: 'Informe uma data válida, como 2030-01-31.',
  time: 'Informe um horário válido.',
  dateTime: 'Informe uma data e um horário válidos.',
  hostname: 'Informe um nome de domínio válido.',
  ipAddress: 'Informe um endereço IP válido.',
  phone: 'Informe um telefone com o código do país, como +12025550123.',
  creditCard: 'Informe um número de cartão válido.',
  emoji: 'Use apenas emojis.',
  namedFormat: ({ text }) => `Use o formato ${text}.`,
  formatWithExample: ({ example }) => `Use um formato como “${example}”.`,
  format: 'Use o formato solicitado.',
  earliest: ({ limit }) => `Escolha ${kindOf(limit)} igual ou posterior a ${moment(limit)}.`,
  latest: ({ limit }) => `Escolha ${kindOf(limit)} igual ou anterior a ${moment(limit)}.`,
  after: ({ limit }) => `Escolha ${kindOf(limit)} posterior a ${moment(limit)}.`,
  before: ({ limit }) => `Escolha ${kindOf(limit)} anterior a ${moment(limit)}.`,
  minItems: ({ limit }) =>
    count(limit, {
      one: 'Informe pelo menos # item.',
      many: 'Informe pelo menos # de itens.',
      other: 'Informe pelo menos # itens.'
    }),
  maxItems: ({ limit }) =>
    count(limit, {
      one: 'Informe no máximo # item.',
      many: 'Informe no máximo # de itens.',
      other: 'Informe no máximo # itens.'
    }),
  exactItems: ({ limit }) =>
    count(limit, { one: 'Informe exatamente # item.', other: 'Informe exatamente # itens.' }),
  uniqueItems: 'Remova os itens repetidos.',
  minContains: ({ limit }) =>
    count(limit, {
      one: 'Informe pelo menos # item que atenda aos critérios.',
      many: 'Informe pelo menos # de itens que atendam aos critérios.',
      other: 'Informe pelo menos # itens que atendam aos critérios.'
    }),
  containsBetween: ({ min, max }) =>
    `O número de itens que atendem aos critérios deve ser de ${number(min)} a ${number(max)}.`,
  minProperties: ({ limit }) =>
    count(limit, {
      one: 'Preencha pelo menos # campo.',
      many: 'Preencha pelo menos # de campos.',
      other: 'Preencha pelo menos # campos.'
    }),
  maxProperties: ({ limit }) =>
    count(limit, {
      one: 'Preencha no máximo # campo.',
      many: 'Preencha no máximo # de campos.',
      other: 'Preencha no máximo # campos.'
    }),
  exactProperties: ({ limit }) =>
    count(limit, { one: 'Preencha exatamente # campo.', other: 'Preencha exatamente # campos.' }),
  sameAs: 'Os dois valores não coincidem.',
  tooEarly: ({ other }) => `É cedo demais em relação a “${other}”.`,
  tooLate: ({ other }) => `É tarde demais em relação a “${other}”.`,
  tooSmall: ({ other }) => `O valor é baixo demais em relação a “${other}”.`,
  tooLarge: ({ other }) => `O valor é alto demais em relação a “${other}”.`,
  disagrees: 'Este dado não é compatível com outro dado informado.',
  once: 'Informe apenas uma vez.',
  repeatParameter: 'Repita o parâmetro para cada valor, sem vírgulas.',
  encodePlus: 'Escreva %2B no lugar de + no endereço.',
  oneRequired: 'Faltam informações obrigatórias.',
  oneRequiredOf: ({ titles }) => `Preencha ${or(quoted(titles))}.`,
  onlyOne: 'Alguns destes dados não podem ser informados juntos.',
  onlyOneOf: ({ titles }) => `Preencha apenas um destes campos: ${or(quoted(titles))}.`,
  forbidden: 'Alguns destes dados não são permitidos aqui.',
  either: 'Informe um valor válido.',
  noForm: 'Confira o que você preencheu.',
  manyForms: 'Esta informação é ambígua.',
  unknownForm: 'Escolha uma das opções disponíveis.',
  unacceptable: 'Não foi possível aceitar os dados informados.',
  emptyBody: 'Nenhum dado foi enviado.',
  emptyJsonBody: 'Nenhum dado foi enviado. Envie dados ou omita o cabeçalho Content-Type.',
  badCompression: 'Não foi possível descompactar os dados.',
  malformedJson: 'Não foi possível ler os dados enviados.',
  jsonSyntax: ({ line, column }) =>
    `Os dados contêm um erro na linha ${number(line)}, coluna ${number(column)}.`,
  badEncoding: ({ line, column }) =>
    `Os dados contêm um caractere ilegível na linha ${number(line)}, coluna ${number(column)}. Salve-os em UTF-8.`,
  forbiddenKey: ({ key }) => `Os dados não podem conter o nome “${key}”.`,
  wrongLength: 'Os dados não chegaram por completo.',
  malformedForm: 'Não foi possível ler o formulário.',
  unreadForm: 'O formulário não pode ser enviado dessa forma.',
  moreErrors: 'Há outros erros além dos exibidos.',
  tooLargeToCheck: 'Não foi possível verificar tudo, por isso pode haver outros erros.',

  noRoute: ({ path }) => `O endereço ${path} não foi encontrado.`,
  wrongMethod: ({ method, path }) => `O endereço ${path} não aceita o método ${method}.`,
  bodyTooLarge: ({ bytes }) =>
    count(bytes, {
      one: 'Os dados ultrapassam o limite de # byte.',
      many: 'Os dados ultrapassam o limite de # de bytes.',
      other: 'Os dados ultrapassam o limite de # bytes.'
    }),
  unsupportedType: ({ mediaType }) => `Dados do tipo ${mediaType} não são aceitos.`,
  unsupportedCharset: ({ charset }) => `O conjunto de caracteres ${charset} não é aceito.`,
  noContentType: 'O tipo dos dados não foi informado.',
  malformedContentType: 'O tipo dos dados não foi informado corretamente.',
  notLocal: 'Não é possível redirecionar você para outro site.',
  malformedUrl: 'O endereço não é válido.',
  longParameter: 'Uma parte do endereço é longa demais.',
  timedOut: 'A solicitação não chegou a tempo.',
  largeHeaders: 'A solicitação é grande demais. Tente limpar os cookies.',
  malformedHttp: 'Não foi possível ler a solicitação.',
  shuttingDown: 'O servidor está sendo desligado. Tente novamente em instantes.',
  validationTitle: 'Confira os dados informados.',
  pageStatus: ({ status }) => `Erro ${status}`,
  pageOurFault: 'A falha foi nossa. Tente novamente em instantes.',
  pageMore: 'Saiba mais sobre este problema',
  pageReport: 'Se for relatar o problema, informe esta referência:',

  titles: {
    400: 'Solicitação inválida',
    401: 'Não autorizado',
    402: 'Pagamento necessário',
    403: 'Acesso proibido',
    404: 'Não encontrado',
    405: 'Método não permitido',
    406: 'Não aceitável',
    407: 'Autenticação de proxy necessária',
    408: 'Tempo limite da solicitação esgotado',
    409: 'Conflito',
    410: 'Não está mais disponível',
    411: 'Comprimento necessário',
    412: 'Falha na pré-condição',
    413: 'Conteúdo muito grande',
    414: 'URI muito longo',
    415: 'Tipo de mídia não suportado',
    416: 'Intervalo não disponível',
    417: 'Expectativa não atendida',
    421: 'Solicitação mal direcionada',
    422: 'Entidade não processável',
    423: 'Bloqueado',
    424: 'Falha de dependência',
    425: 'Cedo demais',
    426: 'Atualização necessária',
    428: 'Pré-condição necessária',
    429: 'Excesso de solicitações',
    431: 'Cabeçalhos da solicitação muito grandes',
    451: 'Indisponível por motivos legais',
    500: 'Ocorreu um erro ao processar sua solicitação.',
    501: 'Não implementado',
    502: 'Gateway inválido',
    503: 'Serviço indisponível',
    504: 'Tempo limite do gateway esgotado',
    505: 'Versão HTTP não suportada',
    506: 'A variante também negocia',
    507: 'Armazenamento insuficiente',
    508: 'Ciclo infinito detectado',
    510: 'Não estendido',
    511: 'Autenticação de rede necessária',
    '4xx': 'Erro do cliente',
    '5xx': 'Erro do servidor'
  }
})
