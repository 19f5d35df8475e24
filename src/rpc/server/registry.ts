import { checkFunction, checkObject, checkString, isObject, refuse } from '../../support/check.js';
import { ChurnMap } from '../../support/churn-map.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import { checkSignatures } from './signatures.js';
import type { Method, MethodOptions } from './types.js';

export interface Registered extends Required<MethodOptions> {
  run: Method<unknown>;
}

function register(run: unknown, options: MethodOptions): Registered {
  checkFunction('method', run);
  checkObject('options', options);
  warnOfUnknownOptions('server.add', options, ['help', 'signatures', 'hidden']);
  const { help = '', signatures = [], hidden = false } = options;
  checkString('help', help);
  checkSignatures(signatures);
  return { run: run as Method<unknown>, help, signatures, hidden };
}

/** The functions among an object's own properties, at any depth, by dotted name. */
function* functionsOf(
  object: Record<string, unknown>,
  prefix: string,
  ancestors: object[],
): Generator<[string, unknown]> {
  for (const [key, value] of Object.entries(object)) {
    if (typeof value === 'function') yield [prefix + key, value.bind(object)];
    else if (isObject(value) && !ancestors.includes(value))
      yield* functionsOf(value, `${prefix}${key}.`, [...ancestors, value]);
  }
}

/** A server's methods. Names are keys of a Map, so no name can reach anything inherited. */
export class Registry {
  readonly #byName = new ChurnMap<string, Registered & { name: string }>();
  readonly #byPattern = new Map<RegExp, Registered>();

  add(name: string | RegExp, run: unknown, options: MethodOptions): void {
    if (name instanceof RegExp) this.#byPattern.set(name, register(run, options));
    else if (typeof name === 'string' && name)
      this.#byName.set(name, { ...register(run, options), name });
    else refuse('name', 'a non-empty string, a RegExp or an object of methods', name);
  }

  addAll(prefix: string, methods: Record<string, unknown>, options: MethodOptions): void {
    const found = [...functionsOf(methods, prefix && `${prefix}.`, [methods])];
    if (found.length === 0) {
      throw new TypeError(
        'The object has no function among its own properties. Inherited methods, as of a class, are not added',
      );
    }
    for (const [name, run] of found) this.add(name, run, options);
  }

  remove(name: string | RegExp): boolean {
    if (name instanceof RegExp) return this.#byPattern.delete(name);
    const wasThere = this.#byName.get(name) !== undefined;
    this.#byName.delete(name);
    return wasThere;
  }

  /** Tries the name under the URL's prefix, then as it is, then the patterns. */
  resolve(name: string, prefix: string): [fullName: string, method: Registered | undefined] {
    const underPrefix = prefix ? this.#byName.get(`${prefix}.${name}`) : undefined;
    if (underPrefix) return [`${prefix}.${name}`, underPrefix];
    // `search` ignores the position that a global RegExp remembers.
    return [
      name,
      this.#byName.get(name) ??
        [...this.#byPattern].find(([pattern]) => name.search(pattern) >= 0)?.[1],
    ];
  }

  findVisible(name: string): Registered | undefined {
    const method = this.#byName.get(name);
    return method?.hidden ? undefined : method;
  }

  visibleNames(): string[] {
    return this.#byName
      .values()
      .flatMap(({ name, hidden }) => (hidden ? [] : name))
      .sort();
  }
}
