#!/usr/bin/env node
import { RpcClient } from '../../rpc/client/rpc-client.js';
import { messageOf, RpcFault, RpcTransportError } from '../../rpc/errors.js';
import { toBase64 } from '../../support/base64.js';
import { nodeTransport } from '../node-transport.js';
import { HELP, readArguments } from './arguments.js';
import { unmarkLongIntegers } from './long-integers.js';

const [FAILED, WRONG_USE] = [1, 2];
const LONGEST_EXCERPT = 300;

/** What XML-RPC has and JSON lacks becomes a string. */
function replace(_key: string, value: unknown): unknown {
  if (value instanceof Uint8Array) return toBase64(value);
  const isUnwritable =
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  return isUnwritable ? String(value) : value;
}

const toJson = (value: unknown): string =>
  unmarkLongIntegers(JSON.stringify(value ?? null, replace, 2));

/** A server's text must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, ' ');

function explain(error: unknown): [text: string, exitCode: number] {
  if (error instanceof RpcFault) {
    const data = error.data === undefined ? '' : `\n${toJson(error.data)}`;
    return [`Fault ${unmarkLongIntegers(String(error.code))}: ${error.message}${data}`, FAILED];
  }
  if (error instanceof RpcTransportError)
    return [`${error.message}\n${error.body.slice(0, LONGEST_EXCERPT)}`.trim(), FAILED];
  // Anything else is thrown before a request is sent.
  return [`${messageOf(error)}\nSee tickwork-rpc --help`, WRONG_USE];
}

async function main(): Promise<void> {
  const invocation = readArguments(process.argv.slice(2));
  if (!invocation) return console.log(HELP);
  // Unlike `fetch`, this reaches every port, and leaves no connection to wait for.
  const transport = nodeTransport({ agent: false });
  const client = new RpcClient({ ...invocation.client, transport });
  console.log(toJson(await client.call(invocation.method, invocation.params)));
}

main().catch((error: unknown) => {
  const [text, exitCode] = explain(error);
  console.error(`tickwork-rpc: ${printable(text)}`);
  process.exitCode = exitCode;
});
