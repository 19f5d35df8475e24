import { fromBase64 } from '../../support/base64.js';
import { parseDate, type Zone } from './dates.js';
import { parseDecimal, parseDouble, parseInteger } from './numbers.js';

/** Gives `undefined` for text that is no value of its type. */
type ScalarReader = (text: string, zone: Zone) => unknown;

/** WordPress gives a draft the date 00000000T00:00:00Z. */
const NO_DATE = /^(0000-?00-?00([T ]00:?00:?00(\.0+)?(Z|[+-][\d:]+)?)?)?$/i;

function parseBoolean(text: string): boolean | undefined {
  if (text === '1' || text === 'true') return true;
  return text === '0' || text === 'false' ? false : undefined;
}

function parseBase64(text: string): Uint8Array | undefined {
  try {
    return fromBase64(text);
  } catch {
    return undefined;
  }
}

/** The reader of a type other than `string`, if it is a known one. */
export function findScalarReader(type: string): ScalarReader | undefined {
  // Apache's extensions come under a prefix, which is `ex:` as a rule.
  switch (type.slice(type.indexOf(':') + 1)) {
    case 'int':
    case 'i1':
    case 'i2':
    case 'i4':
    case 'i8':
    case 'biginteger':
      return parseInteger;
    case 'bigdecimal':
      return parseDecimal;
    case 'double':
    case 'float':
      return parseDouble;
    case 'boolean':
      return parseBoolean;
    case 'dateTime.iso8601':
    case 'dateTime':
      return (text, zone) => (NO_DATE.test(text) ? null : parseDate(text, zone));
    case 'base64':
    case 'serializable':
      return parseBase64;
    case 'nil':
      return (text) => (text ? undefined : null);
    default:
      return undefined;
  }
}
