import { parseArgs } from 'node:util';
import type { RpcClientOptions } from '../../rpc/client/types.js';
import type { Credentials } from '../../rpc/wire/basic-auth.js';
import { xmlRpc } from '../../rpc/xml/xml-rpc.js';
import { describe } from '../../support/check.js';
import { exactJsonRpc, markLongIntegers, reviveLongInteger } from './long-integers.js';

export const HELP = `Usage: tickwork-rpc -u URL -m METHOD [ARGUMENT...]
       tickwork-rpc -u URL --list

Calls a method on a JSON-RPC or XML-RPC server, and prints the result as JSON.
An argument that parses as JSON is that value, and any other is a string.
Put -- before a string that starts with a dash.

  -u, --url URL            The server
  -m, --method METHOD      The method to call
  --list                   List the server's methods instead
  --xml                    Speak XML-RPC, not JSON-RPC
  --header 'NAME: VALUE'   Send a header; may be repeated
  --user NAME:PASSWORD     Log in with Basic authentication
  --timeout MS             Give up after this many milliseconds (default 30000)
  -h, --help               Show this text

Exit code: 0 for a result, 1 for a fault or no answer, 2 for wrong use.`;

const OPTIONS = {
  url: { type: 'string', short: 'u' },
  method: { type: 'string', short: 'm' },
  list: { type: 'boolean' },
  xml: { type: 'boolean' },
  header: { type: 'string', multiple: true },
  user: { type: 'string' },
  timeout: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

export interface Invocation {
  client: RpcClientOptions;
  method: string;
  params: unknown[];
}

/** Put before a negative number, which would be taken for options. No argument can hold it. */
const SHIELD = '\0';
const shield = (argument: string): string => (/^-\d/.test(argument) ? SHIELD + argument : argument);
const unshield = (argument: string): string => argument.replace(SHIELD, '');

function toParam(argument: string, xml?: boolean): unknown {
  try {
    JSON.parse(argument);
  } catch {
    return argument;
  }
  return JSON.parse(markLongIntegers(argument), xml ? reviveLongInteger : undefined);
}

/** The message leaves the text out, which may be a secret. */
function splitAtColon(option: string, form: string, text: string): [string, string] {
  const colon = text.indexOf(':');
  if (colon < 0) throw new Error(`${option} must have the form ${form}`);
  return [text.slice(0, colon), text.slice(colon + 1)];
}

function toCredentials(text: string): Credentials {
  const [username, password] = splitAtColon('--user', 'NAME:PASSWORD', unshield(text));
  return { username, password };
}

function toTimeout(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new Error(
    `--timeout must be a number of milliseconds above 0, got ${describe(unshield(text))}`,
  );
}

/** Gives nothing for `--help`. Throws at wrong use. */
export function readArguments(args: string[]): Invocation | undefined {
  const { values, positionals } = parseArgs({
    args: args.map(shield),
    options: OPTIONS,
    allowPositionals: true,
  });
  const { url, method, list, xml, header = [], user, timeout, help } = values;
  if (help) return undefined;
  if (!url) throw new Error('Give the URL of the server with -u');
  if (!method === !list) throw new Error('Give either a method with -m, or --list');
  if (list && positionals.length > 0) throw new Error('--list takes no arguments');

  const headers = new Headers(
    header.map((line) => splitAtColon('--header', "'NAME: VALUE'", line)),
  );
  return {
    client: {
      url,
      codec: xml ? xmlRpc() : exactJsonRpc(),
      headers: Object.fromEntries(headers),
      auth: user === undefined ? undefined : toCredentials(user),
      timeout: timeout === undefined ? undefined : toTimeout(timeout),
    },
    method: method || 'system.listMethods',
    params: positionals.map((argument) => toParam(unshield(argument), xml)),
  };
}
