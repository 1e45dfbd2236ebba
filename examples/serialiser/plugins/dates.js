import { t } from 'polydispatch'

/** Dates, in every format. */
export default function dates(on, serialise) {
  on(serialise).wrap([t.string, Date], ({ self }, format, date) => self(format, date.toISOString()))
}
