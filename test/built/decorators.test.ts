import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { compilers, node, scratch } from '../support/programs.js'

const program = `
import { checked, t } from 'polydispatch'
import { byName, overload } from 'polydispatch/decorators'

class Text { constructor(readonly value: string) {} }
class Link extends Text { href = '/' }
const payment = [t.number.named('amount'), t.string.named('note').default('none')] as const

class Printer {
  #open = '('
  first: string
  constructor() { this.first = this.print(new Link('early')) }
  print(_node: unknown): string { return '?' }
  @overload('print', [Text]) printText(node: Text): string { return node.value }
  @overload('print', [t.number]) @overload('print', [t.bigint]) printNumber(n: number | bigint): string { return this.#open + n }
  @checked(payment) pay(amount: number, note?: string): string { return this.#open + amount + note }
  static parse(_value: unknown): string { return 'other' }
  @overload('parse', [t.string]) static parseText(_text: string): string { return this.label }
  static label = 'plain'
}
class HtmlPrinter extends Printer {
  @overload('print', [Link]) printLink(node: Link): string { return '<a>' + super.print(node) + '</a>' }
  @overload('parse', [null]) static parseNull(): string { return 'null' }
  static override label = 'html'
}
class LoudPrinter extends HtmlPrinter {
  override printText(node: Text): string { return node.value.toUpperCase() }
}

const [loud, plain] = process.argv[2] ? [new LoudPrinter(), new Printer()] : [new Printer(), new LoudPrinter()].reverse()
const show = (printer: Printer) => [printer.first, ...[new Link('a'), 1, 2n, null].map((node) => printer.print(node))].join(' ')
console.log(show(plain), '|', show(loud), '|', Printer.parse('a'), Printer.parse(null), HtmlPrinter.parse('a'), HtmlPrinter.parse(null))
console.log(plain.print === new Printer().print, Object.hasOwn(plain, 'print'), plain.pay(1), byName(loud, 'pay', payment)({ amount: 2, note: '!' }))
`

const printed = 'early a (1 (2 ? | <a>EARLY</a> <a>A</a> (1 (2 ? | plain other html null\ntrue false (1none (2!\n'

describe.each([false, true])('with experimentalDecorators: %s', (experimentalDecorators) => {
  const expectToWork = (file) => {
    for (const args of [[], ['subclass first']])
      expect(node([file, ...args])).toMatchObject({ stdout: printed, stderr: '' })
  }

  test.each(compilers)('through tsc %s', (version, tsc) => {
    const folder = scratch(`decorators-${version}`, { 'main.ts': program }, { experimentalDecorators })
    expect(node([tsc, '-p', folder]).stdout).toBe('')
    expectToWork(join(folder, 'out/main.js'))
  })

  test('through esbuild', () => {
    const file = join(scratch('decorators-esbuild', {}), 'main.js')
    const tsconfigRaw = { compilerOptions: { experimentalDecorators } }
    writeFileSync(file, transformSync(program, { loader: 'ts', target: 'es2022', minify: true, tsconfigRaw }).code)
    expectToWork(file)
  })
})

const bindingStandard = `
function bound(_method: unknown, { name, addInitializer }: ClassMethodDecoratorContext) {
  addInitializer(function (this: any) { this[name] = this[name].bind(this) })
}`

const bindingLegacy = `
const bound = (_target: object, _key: string, { value }: PropertyDescriptor): PropertyDescriptor => ({
  configurable: true,
  get() { return Object.hasOwn(this, 'constructor') ? value : value.bind(this) },
})`

const stacked = `
import { checked, t } from 'polydispatch'
import { overload } from 'polydispatch/decorators'
const printText = (text: string) => 'text ' + text
class Above {
  name = 'above'
  @bound print(_value: unknown): string { return this.name }
  @overload('print', [t.string]) text(text: string): string { return printText(text) }
}
class Below {
  name = 'below'
  @overload('print', [t.string]) text(text: string): string { return printText(text) }
  @bound print(_value: unknown): string { return this.name }
}
class Checked {
  @overload('print', [t.string]) text(text: string): string { return printText(text) }
  @checked([t.number]) print(_value: unknown): string { return 'number' }
}
for (const { print } of [new Above(), new Above(), new Below(), new Below()]) console.log(print('a'), print(1))
console.log(new Checked().print('a'), new Checked().print(1))
try { new Checked().print(null) } catch (error) { console.log(Object(error).code) }`

test.each([false, true])(
  'other decorators on the fallback, with experimentalDecorators: %s',
  (experimentalDecorators) => {
    const main = stacked + (experimentalDecorators ? '' : bindingStandard)
    const files = { 'main.ts': experimentalDecorators ? bindingLegacy + main : main }
    const folder = scratch('decorators-stacked', files, { experimentalDecorators })
    expect(node([compilers[0][1], '-p', folder]).stdout).toBe('')
    expect(node([join(folder, 'out/main.js')])).toMatchObject({
      stdout: `${'text a above\n'.repeat(2)}${'text a below\n'.repeat(2)}text a number\nNO_MATCH\n`,
      stderr: '',
    })
  },
)
