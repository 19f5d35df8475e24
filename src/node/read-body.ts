import type { IncomingMessage } from 'node:http';
import { tooLarge } from '../rpc/limits.js';

/** Rejects as soon as the body passes `maxSize`, and keeps nothing that comes after. */
export function readBody(message: IncomingMessage, maxSize: number): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    message.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxSize) chunks.push(chunk);
      else if (size - chunk.length <= maxSize) reject(tooLarge(maxSize, chunks[0] ?? chunk));
    });
    message.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    message.on('error', reject);
  });
}
