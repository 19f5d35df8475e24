import { randomId } from '../../support/random-id.js';
import {
  checkPort,
  listenTo,
  type EmitterPort,
  type Port,
  type PortAnswer,
  type PortRequest,
} from '../wire/port.js';
import type { Transport, TransportAnswer } from './types.js';

/** Calls a server that has `serve`d the other end of `port`. */
export function portTransport(port: Port | EmitterPort): Transport {
  checkPort(port);
  // Several clients may share a port.
  const prefix = randomId();
  let sent = 0;
  const pending = new Map<string, (answer: PortAnswer | undefined) => void>();

  const onMessage = (data: unknown): void => {
    const answer = data as PortAnswer | null;
    if (answer?.tickwork === 'answer') pending.get(answer.id)?.(answer);
  };
  const onClose = (): void => pending.forEach((settle) => settle(undefined));
  let stopListening: () => void;

  return ({ url, headers, body, onAbort }) =>
    new Promise<TransportAnswer>((resolve, reject) => {
      const id = `${prefix}-${sent++}`;
      port.postMessage({ tickwork: 'request', id, url, headers, body } satisfies PortRequest);
      // Listening only while a call is out lets Node exit.
      if (pending.size === 0) stopListening = listenTo(port, onMessage, onClose);
      pending.set(id, (answer) => {
        pending.delete(id);
        if (pending.size === 0) stopListening();
        if (!answer) return reject(new Error('the port is closed'));
        const get = (name: string): string | null => answer.headers?.[name] ?? null;
        resolve({ status: answer.status, headers: { get }, body: answer.body ?? new Uint8Array() });
      });
      onAbort(() => {
        pending.get(id)?.(undefined);
        port.postMessage({ tickwork: 'abort', id });
      });
    });
}
