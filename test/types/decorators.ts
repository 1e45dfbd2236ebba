// Compiled with standard decorators, and again under `experimentalDecorators`.
import { checked, t } from 'polydispatch'
import { byName, overload } from 'polydispatch/decorators'
import { type Circle, Dog, is, type Shape, type Square } from './support.js'

const payment = [t.number.named('amount'), t.string.named('note').default('')] as const

export class Printer {
  print(_shape: Shape): string {
    return '?'
  }

  static parse(_value: unknown): number {
    return 0
  }

  @overload('print', [{ kind: 'circle' }])
  printCircle(circle: Circle): string {
    return `${circle.r}`
  }

  @overload('parse', [t.string], { priority: 1 })
  static parseText(text: string): number {
    return text.length
  }

  // @ts-expect-error no such method
  @overload('prnt', [{ kind: 'square' }])
  misnamed(square: Square): string {
    return `${square.side}`
  }

  // @ts-expect-error the method wants a square
  @overload('print', [{ kind: 'circle' }])
  mismatched(square: Square): string {
    return `${square.side}`
  }

  // @ts-expect-error the wrong result
  @overload('print', [{ kind: 'square' }])
  counting(square: Square): number {
    return square.side
  }

  // @ts-expect-error print takes no dog
  @overload('print', [Dog])
  stray(dog: Dog): string {
    return dog.bark
  }

  @checked(payment)
  pay(amount: number, note?: string): string {
    return `${amount}${note}`
  }

  // @ts-expect-error a decorator cannot change the type
  @checked([t.string.transform(Number)])
  count(n: number): number {
    return n
  }
}

export class HtmlPrinter extends Printer {
  @overload('print', [{ kind: 'square' }])
  protected printSquare(square: Square): string {
    return `<b>${super.print(square)}</b>`
  }
}

is<string>()(byName(new HtmlPrinter(), 'pay', payment)({ amount: 1 }))
// @ts-expect-error a misspelt name
byName(new Printer(), 'pay', payment)({ amont: 1 })
// @ts-expect-error a misspelt method
byName(new Printer(), 'py', payment)
