// Readies a plan to run without generated code: steps become instructions, and outcomes become closures.
import { type Callable, times } from '../base/values.js'
import { matches } from '../pattern/match.js'
import { Memo } from '../pattern/memo.js'
import { literal, type Node, UNDEFINED } from '../pattern/node.js'
import { finisher } from './finisher.js'
import { Instruction, machine, Op, type Table } from './machine.js'
import type { Place } from './place.js'
import { type Host, keysIn, MAX_ARGUMENTS, OTHER, type Step } from './plan.js'

const opsByName: Record<string, Op | undefined> = {
  string: Op.String,
  number: Op.Number,
  boolean: Op.Boolean,
  integer: Op.Integer,
  object: Op.Object,
  '>=': Op.AtLeast,
  '>': Op.Above,
  '<=': Op.AtMost,
  '<': Op.Below,
}

/** Turns the plan so far into a function. Calls that leave it go to the host, which extends it. */
export function link(host: Host): Callable {
  const { name } = host.snapshot
  const restart = new Instruction(Op.Call, host.interpret)
  const linked = new Map<Step | undefined, Instruction>()
  const memo = new Memo(name)

  const at = (
    op: Op,
    place: Place | undefined,
    yes: Instruction,
    no: Instruction,
    operand?: unknown,
    run = host.interpret,
  ): Instruction => Object.assign(new Instruction(op, run, place), { yes, no, operand })

  const branch = (node: Node, place: Place, yes: Instruction, no: Instruction): Instruction => {
    if (node.kind === 'and') return node.members.reduceRight((then, member) => branch(member, place, then, no), yes)
    if (node.kind === 'union' && node.members.length < 9) {
      return node.members.reduceRight((otherwise, member) => branch(member, place, yes, otherwise), no)
    }
    if (node.kind === 'optional') return branch(UNDEFINED, place, yes, branch(node.inner, place, yes, no))
    if (node.kind === 'literal' && !Number.isNaN(node.value)) return at(Op.Same, place, yes, no, node.value)
    if (node.kind === 'predicate') return at(Op.Test, place, yes, no, undefined, node.test)
    const op =
      node.kind === 'type'
        ? opsByName[node.name]
        : node.kind === 'bound' && node.on === 'number' && opsByName[node.operator]
    if (op) return at(op, place, yes, no, node.kind === 'bound' && node.limit)
    return at(Op.Test, place, yes, no, undefined, (value) =>
      node.kind === 'instance' ? value instanceof node.of : matches(node, value, memo),
    )
  }

  const instructionFor = (step: Step): Instruction => {
    const { question, outcome } = step
    const leave = (answer?: boolean): Instruction =>
      new Instruction(Op.Call, function (...args) {
        return host.resume(step, this, args, undefined, answer)
      })
    const after = (answer: unknown): Instruction | undefined => linked.get(step.next.get(answer))
    if (outcome) return new Instruction(Op.Call, finisher(host, outcome))
    if (!question || question.kind === 'count') return restart
    if (question.kind !== 'test' && question.kind !== 'guard') {
      const keys = keysIn(question.forks)
      if (question.kind === 'value' && keys.length < 4) {
        return keys.reduceRight<Instruction>(
          (no, key) => branch(literal(key), question.place, after(key) ?? restart, no),
          after(OTHER) ?? restart,
        )
      }
      // For objects, a WeakMap is the faster.
      const table: Table = question.kind === 'class' ? new WeakMap() : new Map()
      for (const key of keys) table.set(key, after(key) ?? restart)
      return Object.assign(
        at(question.kind === 'class' ? Op.Class : Op.Value, question.place, restart, after(OTHER) ?? restart),
        { table },
      )
    }
    if (question.usesMemo) return leave()
    const yes = after(true) ?? leave(true)
    const no = after(false) ?? leave(false)
    return question.kind === 'test'
      ? branch(question.node, question.place, yes, no)
      : at(Op.Guard, undefined, yes, no, undefined, question.match.method.guard?.test)
  }

  // Children before parents, without recursion: a path can be as long as the table.
  const steps = [host.root]
  for (const step of steps) for (const child of step.next.values()) steps.push(child)
  for (const step of steps.reverse()) linked.set(step, instructionFor(step))
  return machine(
    times(MAX_ARGUMENTS + 1, (count) => linked.get(host.root.next.get(count)) ?? restart),
    restart,
    name,
  )
}
