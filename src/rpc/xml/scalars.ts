import { fromBase64 } from '../../support/base64.js';
import { parseDate, type Zone } from './dates.js';
import { parseDouble, parseInteger } from './numbers.js';

/** Gives `undefined` for text that is no value of its type. */
type ScalarReader = (text: string, zone: Zone) => unknown;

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
  switch (type) {
    case 'int':
    case 'i4':
    case 'i8':
    case 'ex:i8':
      return parseInteger;
    case 'double':
    case 'float':
      return parseDouble;
    case 'boolean':
      return parseBoolean;
    case 'dateTime.iso8601':
      return parseDate;
    case 'base64':
      return parseBase64;
    case 'nil':
    case 'ex:nil':
      return (text) => (text ? undefined : null);
    default:
      return undefined;
  }
}
