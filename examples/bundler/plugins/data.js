import { t } from 'polydispatch'
import { transform } from '../host.js'

const exporting = (value) => `module.exports = JSON.parse(${JSON.stringify(JSON.stringify(value))})`

export default function data(on) {
  on(transform)
    .register([t.string, /\.json$/], (source) => exporting(JSON.parse(source)))
    .register([t.string, /\.txt$/], (source) => exporting(source.trim()))
}
