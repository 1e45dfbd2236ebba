// Node's request and response are described here, not imported, so that this entry loads and compiles anywhere.

interface Emitter {
  // biome-ignore lint/suspicious/noExplicitAny: each event has arguments of its own, and Node declares them so
  on(event: string, listener: (...args: any[]) => void): unknown
  // biome-ignore lint/suspicious/noExplicitAny: as above
  off(event: string, listener: (...args: any[]) => void): unknown
}

export interface NodeRequest extends Emitter {
  readonly method?: string | undefined
  readonly url?: string | undefined
  readonly headers: Readonly<Record<string, string | string[] | undefined>>
  readonly readable: boolean
  readonly readableDidRead?: boolean
  readonly params?: unknown
  readonly body?: unknown
  resume(): unknown
}

export interface NodeResponse extends Emitter {
  statusCode: number
  readonly headersSent: boolean
  readonly destroyed: boolean
  getHeader?(name: string): unknown
  setHeader(name: string, value: string | string[]): unknown
  flushHeaders?(): void
  /** Added by middleware that compresses. */
  flush?(): void
  write(chunk: Uint8Array): boolean
  end(text?: string): unknown
  destroy(): unknown
}
