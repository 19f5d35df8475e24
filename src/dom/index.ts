export { animate, type AnimateOptions } from './animate.js';
export { follow } from './follow.js';
