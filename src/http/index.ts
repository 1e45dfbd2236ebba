export { type Handler, handler } from './handler.js'
export { type NodeHandler, nodeHandler } from './node.js'
