import { TOOL_ACCESS, type ToolAccess } from '../scheduler/tool-access.js';
import type { Scope } from '../scheduler/types.js';

/** Absent on a scope that an older copy of the library made. */
export const accessTo = (scope: Scope): ToolAccess | undefined =>
  (scope as { [TOOL_ACCESS]?: ToolAccess })[TOOL_ACCESS];
