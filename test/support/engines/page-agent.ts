/**
 * Runs in a page, before its own scripts, so it must be self-contained. It evaluates what the relay
 * sends, and reports the results and the page's errors.
 */
export function runPageAgent() {
  const post = fetch.bind(window);
  const report = (message) =>
    // A report is lost when the page leaves meanwhile.
    post('/relay/report', { method: 'POST', body: JSON.stringify(message) }).catch(() => {});
  const describe = (error) => (error?.message ? `${error.name}: ${error.message}` : String(error));

  /** As [kind, content], since JSON alone loses `undefined`, NaN, dates and bytes. */
  function pack(value) {
    if (value instanceof Date) return ['date', value.getTime()];
    if (value instanceof Uint8Array) return ['bytes', [...value]];
    if (Array.isArray(value)) return ['array', value.map(pack)];
    if (value === null) return ['null'];
    if (typeof value !== 'object') return [typeof value, Object.is(value, -0) ? '-0' : `${value}`];
    return ['object', Object.entries(value).map(([key, each]) => [key, pack(each)])];
  }

  const errorsUnderWay = [];
  const reportError = (text) => errorsUnderWay.push(report({ pageError: text }));
  addEventListener('error', ({ error, message }) => reportError(describe(error ?? message)));
  addEventListener('unhandledrejection', ({ reason }) => reportError(describe(reason)));
  console.error = (...parts) => void reportError(parts.map(describe).join(' '));

  async function obey({ id, source }) {
    const outcome = await (async () => ({ result: pack(await (0, eval)(source)) }))().catch(
      (error) => ({ failure: describe(error) }),
    );
    // Errors arrive before the answer, so that no test ends ahead of them.
    await Promise.all(errorsUnderWay.splice(0));
    await report({ id, ...outcome });
  }

  addEventListener('load', () => {
    const query = new URLSearchParams({ tab: location.hash.slice(1), frames: frames.length });
    new EventSource(`/relay/commands?${query}`).onmessage = ({ data }) => obey(JSON.parse(data));
  });
}

const UNPACKERS = {
  undefined: () => undefined,
  null: () => null,
  boolean: (text) => text === 'true',
  number: Number,
  bigint: BigInt,
  string: String,
  date: (time) => new Date(time),
  bytes: (bytes) => Uint8Array.from(bytes),
  array: (values) => values.map(unpack),
  object: (entries) => Object.fromEntries(entries.map(([key, value]) => [key, unpack(value)])),
};

/** Undoes the agent's `pack`. Functions and symbols come back as `undefined`. */
export function unpack([kind, content]) {
  return UNPACKERS[kind]?.(content);
}
