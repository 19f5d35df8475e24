export { showInspector } from './show-inspector.js';
