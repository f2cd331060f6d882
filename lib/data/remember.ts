/** A client can choose the keys, so all results are forgotten when there are this many. */
const maxRemembered = 500

/** Wraps a slow function of one argument, so that it runs once for each of the few arguments that are usual. */
export function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>()
  return (key) => {
    if (!known.has(key)) {
      if (known.size >= maxRemembered) known.clear()
      known.set(key, compute(key))
    }
    return known.get(key) as Value
  }
}
