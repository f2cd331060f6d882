// The entry `fastify-problem-details/locales`.

export { de } from './de.js'
export { en } from './en.js'
export { es } from './es.js'
export { fr } from './fr.js'
export { it } from './it.js'
export { ja } from './ja.js'
export { pl } from './pl.js'
export { pt } from './pt.js'
export { ru } from './ru.js'
export { zh } from './zh.js'

export type { Locale } from '../messages/index.js'
