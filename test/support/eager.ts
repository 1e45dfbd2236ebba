// Code is generated after a few calls rather than thousands, so that every test reaches it.
globalThis[Symbol.for('polydispatch.eager')] = true
