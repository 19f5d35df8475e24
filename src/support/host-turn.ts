/** Calls back in a task of its own. Nested timeouts would be clamped to 4 ms. */
export function afterHostTurn(callback: () => void): void {
  if (typeof setImmediate === 'function') return void setImmediate(callback);
  if (typeof MessageChannel !== 'function') return void globalThis.setTimeout(callback);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(undefined);
}
