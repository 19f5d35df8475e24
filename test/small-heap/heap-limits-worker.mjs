// Posts the named message, just under 16 MiB, to a server and prints the start of its answer.
import { jsonRpc, RpcServer, xmlRpc } from 'tickwork/rpc';

const SIZE = 16 * 2 ** 20 - 1000;

/** `item` is text, or a function of its number. */
function fill(start, item, end, separator = '') {
  const body = Buffer.alloc(SIZE + 1000);
  let length = body.write(start);
  if (!item.call) {
    const unit = Buffer.from(item + separator);
    const stop = length + Math.floor((SIZE - length) / unit.length) * unit.length;
    body.fill(unit, length, stop);
    length = stop - separator.length;
    return body.subarray(0, length + body.write(end, length));
  }
  const itemAt = (index) => (index > 0 ? separator : '') + item(index);
  // Writing millions of items one by one would take longer than the server does.
  for (let index = 0, run = ''; ; index++) {
    const piece = itemAt(index);
    const isFull = length + run.length + piece.length * 3 > SIZE;
    if (isFull || run.length > 4096) {
      length += body.write(run, length);
      run = '';
    }
    if (isFull) break;
    run += piece;
  }
  return body.subarray(0, length + body.write(end, length));
}

// One character beyond Latin-1 doubles the size of the message as a string.
const json = (item, [open, close] = '[]', method = 'take') =>
  fill(`{"jsonrpc":"2.0","id":"я","method":"${method}","params":${open}`, item, `${close}}`, ',');
const xml = (item, open, close, method = 'take') =>
  fill(
    `<!--я--><methodCall><methodName>${method}</methodName><params><param><value>${open}`,
    item,
    `${close}</value></param></params></methodCall>`,
  );
const xmlList = (item, method) => xml(item, '<array><data>', '</data></array>', method);
const member = (name) => `<member><name>${name}</name><value/></member>`;
const nameOf = (index) => `_${index.toString(36)}`;

const MESSAGES = {
  'JSON numbers': () => json('1', ['[[', ']]'], 'echo'),
  'JSON params for a signature': () => json((n) => (n ? '-0' : '""'), '[]', 'system.identity'),
  'JSON pairs': () => json('[12,34]', ['[[', ']]'], 'echo'),
  'JSON points': () => json('{"x":1.5,"y":-2}', ['[[', ']]'], 'echo'),
  'JSON inventories': () => json('{"1001":5,"2034":10}'),
  'JSON strings': () => json((n) => `"${n.toString(36)}"`),
  'a JSON map': () => json((n) => `"id${nameOf(n)}":10`, '{}'),
  'a JSON map of boxed numbers': () => json((n) => `"${nameOf(n)}":-0`, '{}'),
  'empty JSON objects': () => json('{}'),
  'empty JSON objects, then boxed numbers': () => json((n) => (n < 2e6 ? '{}' : '-0')),
  'as many of those as may pass': () => json((n) => (n < 1.2e6 ? '{}' : '-0')),
  'JSON objects with small indexes': () => json('{"33":1}'),
  'JSON objects with escaped indexes': () => json('{"3\\u0033":1}'),
  'JSON objects with large indexes': () => json('{"99999":1}'),
  'JSON objects with names of their own': () => json((n) => `{"${nameOf(n)}":1}`),
  'XML numbers': () => xmlList('<value><i4>1</i4></value>', 'echo'),
  'empty XML values': () => xmlList('<value/>', 'echo'),
  'empty XML structs': () => xmlList('<value><struct/></value>'),
  'empty XML bytes': () => xmlList('<value><base64/></value>'),
  'XML structs with indexes': () => xmlList(`<value><struct>${member(999)}</struct></value>`),
  'an XML map': () => xml((n) => member(nameOf(n)), '<struct>', '</struct>'),
  'an XML map by index': () => xml(member, '<struct>', '</struct>'),
  'XML faults': () =>
    xmlList(
      `<value><fault><value><struct>${member('faultCode')}${member('faultString')}</struct></value></fault></value>`,
    ),
  'XML references': () => xml('a&lt;', '', '', 'echo'),
  'XML line breaks': () => xml('\r', '', ''),
  'XML text in pieces': () => xml('ab<?a?>', '', ''),
  'XML comments': () => xml('<!-->-->', '', ''),
  'XML CDATA': () => xml(']a', '<![CDATA[', ']]>'),
  'XML attributes': () => xml((n) => ` ${nameOf(n)}=""`, '<nil', '/>'),
  'XML base64': () => xml('AAAA', '<base64>', '</base64>', 'echo'),
  'an XML integer': () => xml('1', '<biginteger>', '</biginteger>'),
  'an XML error on a late line': () => xml('\n', '', '&'),
  'XML names to describe': () => xmlList('<value>echo</value>', 'system.introspection'),
};

const server = new RpcServer({ codecs: [jsonRpc(), xmlRpc()] });
server.add({ take: () => 'taken', echo: ([value]) => value });
const body = MESSAGES[process.argv[2]]();
const headers = { 'content-type': body[0] === 0x7b ? 'application/json' : 'text/xml' };
const answer = await server.fetch(
  new Request('http://localhost/', { method: 'POST', headers, body }),
);
console.log(Buffer.from(await answer.arrayBuffer()).toString('utf8', 0, 500));
