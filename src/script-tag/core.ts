export * from '../index.js';
export * from '../libqueue/index.js';
export * from '../dom/index.js';
