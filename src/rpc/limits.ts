import { checkLimit, isObject, refuse } from '../support/check.js';
import { isPlainObject } from '../support/values.js';
import type { Limits, Params } from './codec.js';
import { LimitFault } from './errors.js';

export const LIMIT_OPTIONS = ['maxBodySize', 'maxDepth', 'maxBatch', 'maxContainers'];

/** 16 MiB of `[12,34],`, which is about as dense as real data gets. */
export const DEFAULT_MAX_CONTAINERS = 2 ** 21;

export function readLimits(limits: Limits = {}): Required<Limits> {
  const { maxBodySize = 16 * 1024 * 1024, maxDepth = 100, maxBatch = 1000 } = limits;
  checkLimit('maxBodySize', maxBodySize);
  checkLimit('maxDepth', maxDepth);
  checkLimit('maxBatch', maxBatch);
  const { maxContainers = Math.max(DEFAULT_MAX_CONTAINERS, Math.ceil(maxBodySize / 8)) } = limits;
  checkLimit('maxContainers', maxContainers);
  return { maxBodySize, maxDepth, maxBatch, maxContainers };
}

export const tooLarge = (limit: number, start?: Uint8Array): LimitFault =>
  new LimitFault(`The body is larger than maxBodySize, ${limit} bytes`, start);

export const tooDeep = (limit: number): LimitFault =>
  new LimitFault(`A value is nested deeper than maxDepth, ${limit}`);

export const tooLong = (limit: number): LimitFault =>
  new LimitFault(`The batch is longer than maxBatch, ${limit} calls`);

export const tooMany = (limit: number): LimitFault =>
  new LimitFault(`The message has more arrays and objects than maxContainers, ${limit}`);

export function checkCall(method: string, params: Params): void {
  if (typeof method !== 'string' || !method) refuse('method', 'a non-empty string', method);
  if (!Array.isArray(params) && !(isObject(params) && isStruct(params))) {
    refuse('params', 'an array or a plain object', params);
  }
}

export const isStruct = (value: object): value is Record<string, unknown> =>
  isPlainObject(value) || Object.getPrototypeOf(value) === null;
