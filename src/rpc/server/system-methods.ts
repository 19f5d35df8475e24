import { isObject } from '../../support/check.js';
import { invalidFault, LimitFault, type RpcFault } from '../errors.js';
import { tooLong } from '../limits.js';
import { untyped } from '../typed.js';
import { notFound, resultDepth, type Context, type Dispatcher } from './dispatcher.js';
import type { Registered, Registry } from './registry.js';
import type { ServerSettings } from './settings.js';
import type { CallContext, Method } from './types.js';

const MULTICALL = 'system.multicall';
/** A description is many times as long as its name, so a list that repeats names must end. */
const MOST_NAMES_ASKED = 10_000;

export function addSystemMethods(
  registry: Registry,
  dispatcher: Dispatcher,
  { identity, limits }: ServerSettings,
): void {
  const started = new Date();

  /** Signatures are written as "result parameter parameter". */
  function add(name: string, help: string, signatures: string[], run: Method): void {
    const positional: Method = (params, context) =>
      run(Array.isArray(params) ? params.map(untyped) : [params], context);
    registry.add(name, positional, {
      help,
      signatures: signatures.map((signature) => signature.split(' ')),
    });
  }

  /** Describes one method, or each of a list. */
  function about(names: unknown, tell: (method: Registered, name: string) => unknown): unknown {
    const one = (wanted: unknown): unknown => {
      const name = typeof untyped(wanted) === 'string' ? (untyped(wanted) as string) : '';
      const method = registry.findVisible(name);
      if (!method) throw notFound(name);
      return tell(method, name);
    };
    return Array.isArray(names) ? names.map(one) : one(names);
  }

  function countNames(names: unknown, context: CallContext): unknown {
    if (!Array.isArray(names)) return names;
    const { exchange } = context as Context;
    exchange.namesAsked = (exchange.namesAsked ?? 0) + names.length;
    const limit = MOST_NAMES_ASKED + registry.visibleNames().length;
    if (exchange.namesAsked <= limit) return names;
    throw new LimitFault(`One request may ask about ${limit} names at most`);
  }

  // "undef" is the convention for a method whose signatures are not known.
  const signaturesOf = ({ signatures }: Registered): unknown =>
    signatures.length > 0 ? signatures : 'undef';

  async function callOne(call: unknown, { exchange }: Context): Promise<unknown> {
    const { methodName, params = [] } = isObject(call) ? call : ({} as Record<string, unknown>);
    const method = untyped(methodName);
    const context = dispatcher.contextFor(typeof method === 'string' ? method : '', exchange);
    try {
      if (typeof method !== 'string' || !Array.isArray(params))
        throw invalidFault('a call is a struct of methodName and params');
      if (registry.resolve(method, exchange.prefix)[0] === MULTICALL)
        throw invalidFault(`${MULTICALL} cannot call itself`);
      const result = await dispatcher.invoke(params, context);
      // Encoded once on trial, so that a result which cannot be sent fails alone.
      exchange.codec.encodeResponse([[result]], {
        maxDepth: resultDepth(limits.maxDepth, exchange),
      });
      return [result];
    } catch (error) {
      const { code, message } = dispatcher.toFault(error, context);
      // As the codec would send it alone, with any character that it cannot carry replaced.
      const { codec } = exchange;
      const { fault } = codec.decode(codec.encodeFault({ code, message })) as { fault: RpcFault };
      return { faultCode: fault.code, faultString: fault.message };
    }
  }

  add(
    'system.listMethods',
    'Lists the methods, or those whose name contains the given text.',
    ['array', 'array string'],
    ([part = '']) => registry.visibleNames().filter((name) => name.includes(part as string)),
  );
  add(
    'system.methodHelp',
    'Gives the help text of a method, or of each in a list.',
    ['string string', 'array array'],
    ([names], context) => about(countNames(names, context), ({ help }) => help),
  );
  add('system.methodSignature', 'Gives the signatures of a method.', ['array string'], ([name]) =>
    about(name, signaturesOf),
  );
  add(
    'system.introspection',
    'Describes all methods, one, or each in a list.',
    ['array', 'struct string', 'array array'],
    ([names], context) =>
      about(countNames(names, context) ?? registry.visibleNames(), (method, name) => ({
        name,
        help: method.help,
        signature: signaturesOf(method),
      })),
  );
  add('system.identity', 'Names the server.', ['string'], () => identity);
  add(
    'system.status',
    'Tells when the server started and how busy it has been.',
    ['struct'],
    () => ({
      name: identity,
      date: new Date(),
      started,
      total_requests: dispatcher.requests,
      methods_known: registry.visibleNames().length,
    }),
  );
  add(
    MULTICALL,
    'Makes several calls in order. Gives each result in an array, or a fault as a struct.',
    ['array array'],
    async ([calls], context) => {
      const { exchange } = context as Context;
      exchange.isMulticall = !exchange.codec.batch.joinAnswers;
      // Counted over the whole request, or a batch of multicalls would square the limit.
      const callsBefore = exchange.calls - 1;
      if (callsBefore + (calls as unknown[]).length > limits.maxBatch)
        throw tooLong(limits.maxBatch);
      const outcomes: unknown[] = [];
      for (const call of calls as unknown[]) {
        if (exchange.incoming.isAbandoned()) break;
        outcomes.push(await callOne(call, context as Context));
      }
      return outcomes;
    },
  );
}
