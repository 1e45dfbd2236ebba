import { type Callable, remember } from '../base/values.js'
import { pathOf } from '../compile/index/keys.js'
import type { Snapshot } from '../compile/index/snapshot.js'
import { filedAt } from '../compile/index/tree.js'
import { lookalikes } from '../compile/index/twins.js'
import { isSameMethod, type Method } from '../resolve/method.js'
import type { Table } from '../resolve/table.js'
import type { Registry } from './registry.js'

/** A generic's methods and those it inherits, as they are now. Its cost does not grow with their number. */
export function snapshotOf(
  registry: Registry,
  { ties, conversions }: Pick<Table, 'ties' | 'conversions'>,
  self: Callable,
  isCurrent: () => boolean,
): Snapshot {
  const lineage: Registry[] = []
  for (let link: Registry | undefined = registry; link; link = link.parent) lineage.push(link)
  const roots = lineage.map(({ root }) => root)
  const areLarge = lineage.map(({ isLarge }) => isLarge)
  const lists = lineage.map(({ methods }) => methods)
  const { places, clock } = registry.family
  const isPresent = ({ added, removed }: Method): boolean => added <= clock && (!removed || removed > clock)

  // Of equal methods, the nearest generic's latest is the one that counts.
  const isShown = (method: Method): boolean => {
    const isTwin = (other: Method): boolean =>
      isPresent(other) && (other.replaces || !registry.allowsTwins) && isSameMethod(other, method)
    for (const [level, root] of roots.entries()) {
      const others = lookalikes(filedAt(root, pathOf(method, places, !!areLarge[level])), method)
      if (others.includes(method))
        return !others.some((other) => other.replaces && other.since > method.since && isTwin(other))
      if (others.some(isTwin)) return false
    }
    return true
  }
  const shown = registry.hasShadows && new Map<Method, boolean>()
  const includes = (method: Method): boolean =>
    isPresent(method) && (!shown || remember(shown, method, () => isShown(method)))

  let methods: Method[] | undefined
  return {
    name: registry.name,
    ties,
    conversions,
    fallback: lineage.find(({ fallbacks }) => fallbacks.length)?.fallbacks.at(-1)?.run,
    methods() {
      methods ??= lists.flatMap((list) => list.filter(includes)).sort((a, b) => a.order - b.order)
      return methods
    },
    self,
    roots,
    places,
    budget: lists.reduce((budget, { length }) => budget + 16 * length, 20_000),
    includes,
    isCurrent,
  }
}
