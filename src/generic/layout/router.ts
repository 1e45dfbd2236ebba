import type { NoMatchError } from '../../base/errors.js'
import { show, tidy } from '../../base/show.js'
import { isObject } from '../../base/values.js'
import { canGenerate } from '../../code/settings.js'
import type { Source } from '../../code/source.js'
import type { Snapshot } from '../../compile/index/snapshot.js'
import type { Ready } from '../../compile/plan/ready.js'
import { type Install, Patience, type Starter, starting } from '../../compile/runner.js'
import { A_SECRET } from '../../pattern/secret.js'
import { noMatch } from '../../resolve/diagnose.js'
import { hasSecrets } from '../../resolve/secrets.js'
import type { Table } from '../../resolve/table.js'
import { choose } from './choose.js'
import { generateDoor, walkRecord } from './door-source.js'
import { type Form, Forms, fieldsOfForm } from './form.js'
import { type Reader, VERBATIM } from './reader.js'
import { Route } from './route.js'

/** A call's inputs, one for each field of its form and then their source. */
export interface Intake {
  readonly form: Form
  readonly inputs: unknown[]
}

/** A way in: how the arguments of a function become inputs. */
export interface Door {
  readonly reader: Reader
  /**
   * If its one argument `v` holds the inputs: source that runs `visit` for each key `k` and its value `x`, or leaves by
   * `break L`. Without it, each argument is an input.
   */
  readonly writeWalk?: (visit: string, source: Source) => string
  take(forms: Forms, args: unknown[], table: Table): Intake
}

function noRecord(table: Table, value: unknown): NoMatchError {
  const [shown, text] = hasSecrets(table) ? [A_SECRET, A_SECRET] : [value, show(value)]
  return noMatch(table, [value], [], { call: `${tidy(table.name)}.byName takes an object, so ${text}`, shown: [shown] })
}

export const BY_NAME: Door = {
  reader: VERBATIM,
  writeWalk: walkRecord,
  take(forms, [record], table) {
    if (!isObject(record)) throw noRecord(table, record)
    const inputs: unknown[] = []
    let form = forms.begin()
    for (const name of Object.keys(record)) form = forms.add(form, inputs, name, record[name])
    inputs.push(record)
    return { form, inputs }
  },
}

export function routeOf(form: Form, table: Snapshot, reader: Reader): Route {
  form.route ??= new Route(table, reader, fieldsOfForm(form), choose)
  return form.route
}

/** A longer `switch` would be no faster than finding the form. */
const MAX_COMPILED_ROUTES = 64

/** Sends each call that comes through a door down the route for its form. */
export class Router implements Starter {
  readonly #patience = new Patience()
  readonly #routes = new Set<Route>()
  readonly #forms: Forms
  readonly #table: Snapshot
  readonly #door: Door
  readonly #install: Install

  constructor(table: Snapshot, door: Door, install: Install) {
    this.#forms = new Forms(table, door.reader)
    this.#table = table
    this.#door = door
    this.#install = install
  }

  start(receiver: unknown, args: unknown[]): Ready {
    const table = this.#table
    const door = this.#door
    const routes = this.#routes
    const { form, inputs } = door.take(this.#forms, args, table)
    if (!form.route && form.longer && routes.size < MAX_COMPILED_ROUTES) routes.add(routeOf(form, table, door.reader))
    if (this.#patience.runsOut(routes.size) && table.isCurrent()) {
      const slow = starting(() => this)
      this.#install((canGenerate() && generateDoor(door, table, [...routes], slow)) || slow)
    }
    return routeOf(form, table, door.reader).start(receiver, inputs)
  }
}
