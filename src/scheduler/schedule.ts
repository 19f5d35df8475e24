import { abortError } from '../support/abort.js';
import {
  checkChoice,
  checkFunction,
  checkNonNegative,
  checkObject,
  checkPositive,
  checkString,
  describe,
} from '../support/check.js';
import { disposalError } from '../support/disposal.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { Delay } from './delay.js';
import { FrameTask } from './frame-task.js';
import { createRules, readDelayRules, readTimerRules } from './rules.js';
import type { Rules, TaskOptions } from './rules.js';
import type { ScheduledTask } from './scheduled-task.js';
import type { ScopeNode } from './scope-node.js';
import type { TaskKind } from './name-index.js';
import { TaskHandle } from './task-handle.js';
import { Timer } from './timer.js';
import type { Task, TaskCallback, WaitOptions } from './types.js';

type Node = ScopeNode<ScheduledTask>;

const DUPLICATES = ['allow', 'reject', 'replace'];
const DELAY_DUPLICATES = [...DUPLICATES, 'extend'];

const GATE_OPTIONS = ['holdIn', 'pauseIn', 'signal'];
const WAIT_OPTIONS = [...GATE_OPTIONS, 'name'];
const FRAME_OPTIONS = [...GATE_OPTIONS, 'duplicates', 'onCancel'];
const DELAY_OPTIONS = [...FRAME_OPTIONS, 'data', 'transient', 'maxWait'];
const TIMER_OPTIONS = [
  ...FRAME_OPTIONS,
  'data',
  'transient',
  'times',
  'catchUp',
  'firstIn',
  'overlap',
];

export function scheduleDelay(
  node: Node,
  name: string,
  ms: number,
  callback: TaskCallback,
  options: TaskOptions,
): Task | undefined {
  checkString('name', name);
  checkNonNegative('ms', ms);
  checkCall(callback, options, DELAY_DUPLICATES);
  const rules = readDelayRules(options);
  const twin = findTwin(node, 'delay', name, options, rules) as Delay | undefined;
  if (twin && options.duplicates === 'extend') {
    twin.postpone(ms);
    return twin.handle;
  }
  warnOfUnknownOptions('delay()', options, DELAY_OPTIONS);
  if (twin && options.duplicates === 'reject') return undefined;
  const task = new Delay(node, name, callback, options.data, rules);
  const handle = new TaskHandle(task);
  if (task.begin()) task.start(ms, twin);
  if (twin) cancelOlderTwins(task);
  return handle;
}

export function scheduleTimer(
  node: Node,
  name: string,
  ms: number,
  callback: TaskCallback,
  options: TaskOptions,
): Task | undefined {
  checkString('name', name);
  checkPositive('ms', ms);
  checkCall(callback, options, DUPLICATES);
  const rules = readTimerRules(options);
  const twin = findTwin(node, 'timer', name, options, rules);
  warnOfUnknownOptions('timer()', options, TIMER_OPTIONS);
  if (twin && options.duplicates === 'reject') return undefined;
  const task = new Timer(node, name, callback, options.data, rules);
  const handle = new TaskHandle(task);
  if (task.begin()) task.start(ms, options.firstIn);
  if (twin) cancelOlderTwins(task);
  return handle;
}

export function scheduleFrames(
  node: Node,
  name: string,
  callback: TaskCallback,
  options: TaskOptions,
): Task | undefined {
  checkString('name', name);
  checkCall(callback, options, DUPLICATES);
  const rules = createRules(options);
  const twin = findTwin(node, 'frame', name, options, rules);
  warnOfUnknownOptions('everyFrame()', options, FRAME_OPTIONS);
  if (twin && options.duplicates === 'reject') return undefined;
  const task = new FrameTask(node, name, callback, undefined, rules);
  const handle = new TaskHandle(task);
  if (task.begin()) task.start();
  if (twin) cancelOlderTwins(task);
  return handle;
}

export function scheduleWait(node: Node, ms: number, options: WaitOptions): Promise<void> {
  checkObject('options', options);
  const { name = '', signal, holdIn, pauseIn } = options;
  let resolve: () => void;
  let reject: (reason: unknown) => void;
  // Made apart from the delay, so that a bad argument throws rather than rejects.
  const promise = new Promise<void>((...settle) => ([resolve, reject] = settle));
  const onCancel = (): void => reject(signal?.aborted ? signal.reason : cancelledWait(node, name));
  scheduleDelay(node, name, ms, () => resolve(), {
    signal,
    holdIn,
    pauseIn,
    onCancel,
    transient: true,
  });
  warnOfUnknownOptions('wait()', options, WAIT_OPTIONS);
  return promise;
}

function cancelledWait({ label, isDisposed }: Node, name: string): Error {
  const which = name && ` ${describe(name)}`;
  const where = label ? ` in the scope ${describe(label)}` : '';
  return (isDisposed ? disposalError : abortError)(`The wait${which}${where} was cancelled`);
}

function checkCall(callback: unknown, options: TaskOptions, choices: string[]): void {
  checkFunction('callback', callback);
  checkObject('options', options);
  const { duplicates = 'allow' } = options;
  // The two hot cases skip the search through the choices.
  if (duplicates === 'allow' || (duplicates === 'extend' && choices === DELAY_DUPLICATES)) return;
  checkChoice('duplicates', duplicates, choices);
}

/** The live task that the duplicate rule has to deal with. Throws if the scope takes no more. */
function findTwin(
  node: Node,
  kind: TaskKind,
  name: string,
  { duplicates = 'allow' }: TaskOptions,
  rules: Rules,
): ScheduledTask | undefined {
  node.checkOpen();
  // A call whose signal has aborted gives a cancelled task and leaves the existing ones alone.
  if (duplicates === 'allow' || rules.signal?.aborted) return undefined;
  return node.tasks?.newestOfKind(kind, name);
}

// The old tasks go last, so that the scheduler is never empty and keeps the tick that is coming.
function cancelOlderTwins(task: ScheduledTask): void {
  const twins = [];
  for (let twin = task.older; twin; twin = twin.older) twins.push(twin);
  for (const twin of twins) twin.cancel();
  task.node.engine.loop.arm();
}
