import { expect, it } from 'vitest';
import { run } from '../support/processes.js';

// The collector's threads would only compete with the other tests for the cores.
const FLAGS = ['--max-old-space-size=256', '--single-threaded-gc'];
const TOO_MANY = 'more arrays and objects than maxContainers, 2097152';
const TOO_HEAVY = 'more memory than maxContainers';

it.concurrent.each([
  ['JSON numbers', '"result":[1,1,'],
  ['JSON params for a signature', 'Invalid params'],
  ['JSON pairs', '"result":[[12,34],'],
  ['JSON points', '"result":[{"x":1.5,'],
  ['JSON inventories', 'taken'],
  ['JSON strings', 'taken'],
  ['a JSON map', 'taken'],
  ['a JSON map of boxed numbers', TOO_HEAVY],
  ['empty JSON objects', TOO_MANY],
  ['empty JSON objects, then boxed numbers', TOO_HEAVY],
  ['as many of those as may pass', 'taken'],
  ['JSON objects with small indexes', TOO_HEAVY],
  ['JSON objects with escaped indexes', TOO_HEAVY],
  ['JSON objects with large indexes', TOO_HEAVY],
  ['JSON objects with names of their own', TOO_HEAVY],
  ['XML numbers', '<value><int>1</int></value>'],
  ['empty XML values', '<string></string>'],
  ['empty XML structs', 'taken'],
  ['empty XML bytes', 'taken'],
  ['XML structs with indexes', 'taken'],
  ['an XML map', 'taken'],
  ['an XML map by index', 'taken'],
  ['XML faults', 'taken'],
  ['XML references', 'a&lt;a&lt;'],
  ['XML line breaks', 'taken'],
  ['XML text in pieces', 'taken'],
  ['XML comments', 'taken'],
  ['XML CDATA', 'taken'],
  ['XML attributes', 'taken'],
  ['XML base64', '<base64>AAAA'],
  ['an XML integer', 'cannot hold'],
  ['an XML error on a late line', '(line 1677'],
  ['XML names to describe', 'names at most'],
])(
  'a server with a 256 MB heap answers 16 MiB of %s',
  { timeout: 150_000 },
  async (name, answer) => {
    const args = [...FLAGS, 'test/small-heap/heap-limits-worker.mjs', name];
    expect(await run(process.execPath, args)).toContain(answer);
  },
);
