import type { Scope } from '../scheduler/types.js';
import type { Charges } from './charges.js';

// A full cooldown has no task, so this is how `saveTimers` and `restoreTimers` find it. The list is
// weak: a scope that lives for hours must not keep the cooldowns of each enemy that it has seen.
type List = Map<string, WeakRef<Charges>>;

const lists = new WeakMap<Scope, List>();
let collected: FinalizationRegistry<[List, string]> | undefined;

/** Puts a cooldown in the place of any earlier one of its name. */
export function listCooldown(scope: Scope, name: string, charges: Charges): void {
  const list = lists.get(scope) ?? (new Map() as List);
  lists.set(scope, list.set(name, new WeakRef(charges)));
  collected ??= new FinalizationRegistry(forget);
  collected.register(charges, [list, name]);
}

function forget([list, name]: [List, string]): void {
  if (!list.get(name)?.deref()) list.delete(name);
}

export function cooldownsOf(scope: Scope): Map<string, Charges> {
  const found = new Map<string, Charges>();
  for (const [name, reference] of lists.get(scope) ?? []) {
    const charges = reference.deref();
    if (charges) found.set(name, charges);
  }
  return found;
}
