// Every way in which today's build is meant to differ from a release on input that succeeded there.
// A case has its `kind`, its `program` and `call` as source, and what it gave `before` and gives `now` (null if it fails).

const hasFlag = /t\.boolean\.named/

export const differences = [
  {
    reason: '`1,000` was read as the list [1, 0], which lost its zeros.',
    is: ({ call, before }) => call.includes('1,000') && /\b1, 0\b/.test(before),
  },
  {
    reason: '`2,500, 3,750` was read as four numbers.',
    is: ({ call, before }) => call.includes('2,500, 3,750') && before.includes('2, 500, 3, 750'),
  },
  {
    reason: 'A list was split at a comma between quotes.',
    is: ({ call, before }) => call.includes('a,b\\",c') && before.includes(`'"a', 'b"'`),
  },
  {
    reason: '`48,102.5` is a list of numbers again, so a method for that list takes it before one for a string.',
    is: ({ call, now }) => /48,102\.5|1,234\.5/.test(call) && /48, 102\.5|1, 234\.5/.test(now),
  },
  {
    reason:
      'Since 0.2.0 `48,102.5` is also a number, so a call can tie where one method reads it so and another as a list.',
    is: ({ call, now, wasRefused }) => wasRefused && !now && /48,102\.5|1,234\.5/.test(call) && call.includes('","'),
  },
  {
    reason: "Dropping a value as a form's hidden field is a last resort, after any method that takes both values.",
    is: ({ kind, call, now }) =>
      (kind === 'text' || kind === 'requests') &&
      !!now &&
      /\["(a|b|pageSize)",.*\["(?:\1|A|page_size)",/.test(call) &&
      /"0"|""/.test(call),
  },
  {
    reason: 'A word other than true or false filled a flag, though the call had another reading, or after `--`.',
    is: ({ kind, program, call, before }) =>
      kind === 'command lines' &&
      hasFlag.test(program) &&
      /"(?: ?[01] ?|yes|no)"/.test(call) &&
      /\b(?:true|false)\b/.test(before),
  },
  {
    reason: 'Values under other names were passed to a rest parameter that has a name of its own.',
    is: ({ program, call, wasRefused }) =>
      wasRefused && /\[t\.rest\(/.test(program) && /\["(?:b|pageSize)",|"(?:b|pageSize)":/.test(call),
  },
  {
    reason: 'An async iterable with `toJSON` is sent as JSON again, as in the first release.',
    is: ({ call, now }) => call.includes('toJSON') && now === "'[1]'",
  },
  {
    reason: 'A promise, or a map with plain objects for keys, was sent with its content lost.',
    is: ({ kind, before }) => kind === 'results' && /\[\{\}\]|object Object/.test(before),
  },
]

/** Lines of a release's type tests whose expectation no longer holds. */
export const typeDifferences = []
