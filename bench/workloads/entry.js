// The plain workloads run on either entry. Patterns are the same data in both.
export const { dispatch } = await import(process.env.ENTRY ?? 'polydispatch')
