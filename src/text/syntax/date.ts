// `Date.parse` differs between engines, guesses at day and month, and rolls 30 February over, so it is not used.
import { Refusal } from './refusal.js'

const MONTHS = 'january february march april may june july august september october november december'.split(' ')
const WEEKDAYS = 'sunday monday tuesday wednesday thursday friday saturday'.split(' ')

const WEEKDAY = '(?:(?<weekday>[a-z]{3,9}),? )?'
const MONTH = String.raw`(?<month>[a-z]{3,9})\.?`
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`
const YEAR = String.raw`(?<year>\d{4})`
const FRACTION = String.raw`(?:[.,](?<fraction>\d+))?`
const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)${FRACTION})?(?: ?(?<half>am|pm))?`
const ZONE = String.raw`(?: ?(?:z|gmt|utc|ut)?(?:(?<sign>[-+−])(?<zoneHour>\d\d)(?::?(?<zoneMinute>\d\d))?)?)`
const TIME = `(?:(?:t|,? )${CLOCK}${ZONE})?`

const FORMS = [
  String.raw`(?<year>\d{4}|[-+]\d{6})(?<mark>[-/])(?<month>\d\d?)\k<mark>(?<day>\d\d?)${TIME}`,
  String.raw`${YEAR}-(?<month>\d\d)`,
  String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)(?:t(?<hour>\d\d)(?<minute>\d\d)(?:(?<second>\d\d)${FRACTION})?${ZONE})?`,
  `${WEEKDAY}${DAY}[ -]${MONTH},?[ -]${YEAR}${TIME}`,
  `${WEEKDAY}${MONTH} ${DAY},? ${YEAR}${TIME}`,
  // The two older forms of HTTP date.
  String.raw`(?<weekday>[a-z]{6,9}), ${DAY}-${MONTH}-(?<shortYear>\d\d) ${CLOCK} gmt`,
  `${WEEKDAY}${MONTH} ${DAY} ${CLOCK} ${YEAR}`,
].map((form) => new RegExp(`^${form}$`))

const indexIn = (names: readonly string[], word: string): number => names.findIndex((name) => name.startsWith(word))

/** Reads a date in UTC, unless it gives an offset. */
export function readDate(given: string): Date | Refusal {
  const text = given.trim().toLowerCase().replace(/\s+/g, ' ')
  const parts = text.length < 100 ? FORMS.map((form) => form.exec(text)?.groups).find(Boolean) : undefined
  if (!parts) {
    const isAmbiguous = /^\d\d?[-/.]\d\d?[-/.]\d{2,4}\b/.test(text)
    return new Refusal(`${isAmbiguous ? 'Day and month could be either way round: write' : 'Write'} it as 2024-03-04.`)
  }
  const number = (name: string, otherwise = 0): number => Number(parts[name] ?? otherwise)
  const { month: monthText = '', weekday, half, fraction = '', sign } = parts
  const month = /\d/.test(monthText) ? number('month') - 1 : indexIn(MONTHS, monthText)
  const year = number('year', number('shortYear') + (number('shortYear') < 70 ? 2000 : 1900))
  const date = new Date(0)
  date.setUTCFullYear(year, month, number('day', 1))
  if (date.getUTCMonth() !== month || date.getUTCDate() !== number('day', 1))
    return new Refusal('There is no such day.')
  if (weekday && indexIn(WEEKDAYS, weekday) < 0) return new Refusal('There is no such weekday.')

  const isOver = (name: string, most: number): boolean => number(name) > most
  if (
    isOver('hour', half ? 12 : 23) ||
    isOver('zoneHour', 23) ||
    ['minute', 'second', 'zoneMinute'].some((name) => isOver(name, 59))
  ) {
    return new Refusal('There is no such time.')
  }
  const hour = half ? (number('hour') % 12) + (half === 'pm' ? 12 : 0) : number('hour')
  const offset = (number('zoneHour') * 60 + number('zoneMinute')) * (sign === '+' ? 1 : -1)
  date.setUTCHours(hour, number('minute') - offset, number('second'), Number(fraction.padEnd(3, '0').slice(0, 3)))
  return Number.isNaN(+date) ? new Refusal('It is out of range for a date.') : date
}
