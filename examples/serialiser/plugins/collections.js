import { t } from 'polydispatch'

/** Sets as lists and maps as records, in every format. */
export default function collections(on, serialise) {
  on(serialise)
    .wrap([t.string, Set], ({ self }, format, set) => self(format, [...set]))
    .wrap([t.string, Map], ({ self }, format, map) => self(format, Object.fromEntries(map)))
}
