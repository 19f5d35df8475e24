export * from './core.js';
export * from '../jobs/index.js';
export * from '../rpc/index.js';
export * from '../inspector/index.js';
