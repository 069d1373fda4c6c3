/** What a client of the engine needs. docs/debugger-engine.md shows how the parts go together. */
export { Debuggee } from './debuggee.ts';
export { deposit } from './deposit.ts';
export { Engine } from './engine.ts';
export type { Eventpoint, EventpointKind } from './eventpoint.ts';
export type { DebugEvent, Halt } from './events.ts';
export { go, step, stepOut } from './execution.ts';
export { parseAs } from './expressions/syntax.ts';
export { type HeapBlock, type HeapSnapshot, type HeapTrace, heapSnapshot, startHeapAnalyzer } from './heap/analyzer.ts';
export {
  exitHandlersOf,
  instructionsAround,
  type ListedInstruction,
  monitoredValues,
  openValue,
  refreshValue,
  registersOf,
  type StackFrame,
  stackOf,
  type Value,
  valueOfExpression,
  variablesOf,
} from './inspection.ts';
export { runTogether, waitForAll } from './processes.ts';
export { connectTo, disconnect, reboot, rerunProgram, runExitHandlers, runProgram } from './programs.ts';
export { holdThread, inThread, selectThread, type ThreadFacts, threadsOf } from './threads.ts';
export { classTrigger, codeTrigger, lineTrigger, setEventpoint, watchTrigger } from './triggers.ts';
