import { toBase64 } from '../../support/base64.js';
import { describe } from '../../support/check.js';
import { kindOf } from '../../support/values.js';
import { isStruct } from '../limits.js';
import { Typed } from '../typed.js';
import { ValuePath } from '../value-path.js';
import { NOT_XML, PIECES_PER_JOIN, replaceEach } from './characters.js';
import { formatDate } from './dates.js';
import { fitsBits, formatDouble } from './numbers.js';
import type { XmlSettings } from './options.js';

const PLAIN_TEXT = /^[ -%'-;=?-~]*$/;
// A bare carriage return would be read as a line feed.
const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '\r': '&#13;',
};

// No instanceof: a file may come from another frame.
const isBlob = (value: unknown): value is Blob =>
  /^\[object (Blob|File)\]$/.test(Object.prototype.toString.call(value));

const element = (name: string, content: string): string => `<${name}>${content}</${name}>`;

/** Writes values as `<value>` elements. */
export class ValueWriter {
  readonly path: ValuePath;
  readonly #settings: XmlSettings;
  readonly #blobs: Blob[] | undefined;

  constructor(root: string, settings: XmlSettings, maxDepth: number, blobs?: Blob[]) {
    this.path = new ValuePath(root, 'XML-RPC', maxDepth);
    this.#settings = settings;
    this.#blobs = blobs;
  }

  value(value: unknown): string {
    return `<value>${this.#content(value)}</value>`;
  }

  valueAt(key: string | number, value: unknown): string {
    this.path.keys.push(key);
    const xml = this.value(value);
    this.path.keys.pop();
    return xml;
  }

  text(text: string): string {
    if (PLAIN_TEXT.test(text)) return text;
    const forbidden = NOT_XML.exec(text)?.[0];
    if (forbidden) {
      const code = forbidden.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
      this.path.fail(`XML forbids its character U+${code}; send it as bytes`);
    }
    return replaceEach(text, /[&<>\r]/g, ([character]) => REFERENCES[character]);
  }

  #content(value: unknown): string {
    if (typeof value === 'string') return `<string>${this.text(value)}</string>`;
    if (typeof value === 'boolean') return value ? '<boolean>1</boolean>' : '<boolean>0</boolean>';
    if (typeof value === 'number') return this.#number(value);
    if (typeof value === 'bigint') return this.#typed('i8', value);
    if (value == null) return this.#typed('nil', null);
    if (typeof value !== 'object') this.path.fail(`it is ${kindOf(value)}`);

    for (const [type, encode] of this.#settings.classes) {
      if (value instanceof type) return this.#object(value, encode(value as never));
    }
    return this.#object(value, value);
  }

  #number(value: number): string {
    if (!Number.isSafeInteger(value) || Object.is(value, -0)) return this.#typed('double', value);
    if (fitsBits(32, value)) return `<int>${value}</int>`;
    return this.#typed(this.#settings.extensions ? 'i8' : 'double', value);
  }

  /** `value` is `original` itself, or what a class's encoder made of it. */
  #object(original: object, value: unknown): string {
    if (typeof value !== 'object' || value === null) return this.#content(value);
    if (value instanceof Typed) return this.#typed(value.type, value.value);
    if (value instanceof Date) return this.#typed('dateTime.iso8601', value);
    if (value instanceof Uint8Array) return this.#typed('base64', value);
    if (!Array.isArray(value) && !isStruct(value)) {
      if (isBlob(value)) return this.#typed('base64', value);
      this.path.fail(`it is ${kindOf(value)}, which is not among the codec's classes`);
    }
    this.path.enter(original);
    const xml = Array.isArray(value) ? this.#array(value) : this.#struct(value);
    this.path.leave();
    return xml;
  }

  // Containers are joined, not appended to: the pieces of an appended string stay alive until it
  // is read, and collecting around them makes a large message cost more per value.
  #array(values: unknown[]): string {
    let done = '';
    const parts = ['<array><data>'];
    for (let index = 0; index < values.length; index++) {
      if (parts.push(this.valueAt(index, values[index])) >= PIECES_PER_JOIN)
        done += parts.splice(0).join('');
    }
    parts.push('</data></array>');
    return done + parts.join('');
  }

  #struct(members: Record<string, unknown>): string {
    const parts = ['<struct>'];
    for (const name of Object.keys(members)) {
      const value = members[name];
      if (value === undefined) continue;
      this.path.keys.push(name);
      parts.push(`<member><name>${this.text(name)}</name>${this.value(value)}</member>`);
      this.path.keys.pop();
    }
    parts.push('</struct>');
    return parts.join('');
  }

  #typed(type: string, value: unknown): string {
    if (!this.#settings.extensions && (type === 'nil' || type === 'i8')) {
      this.path.fail(`it needs <${type}>, and extensions are off`);
    }
    if (/(^|:)nil$/.test(type)) return `<${type}/>`;
    const text = typeof value === 'string' ? this.text(value) : this.#format(type, value);
    if (text !== undefined) return element(type, text);
    this.path.fail(
      `<${type}> cannot hold ${value instanceof Date ? 'this date' : describe(value)}`,
    );
  }

  /** A `Blob` cannot be read synchronously, so the client fills the gap as it sends. */
  #leaveGapFor(blob: Blob): string {
    if (!this.#blobs)
      this.path.fail(`it is ${kindOf(blob)}, which only a client's own call can send`);
    this.#blobs.push(blob);
    return '\0';
  }

  #format(type: string, value: unknown): string | undefined {
    const { dateFormat, zone } = this.#settings;
    switch (type) {
      case 'int':
      case 'i4':
        return fitsBits(32, value) ? String(value) : undefined;
      case 'i8':
      case 'ex:i8':
        return fitsBits(64, value) ? String(value) : undefined;
      case 'double':
      case 'float':
        return Number.isFinite(value) ? formatDouble(value as number) : undefined;
      case 'boolean':
        return typeof value === 'boolean' ? String(Number(value)) : undefined;
      case 'dateTime.iso8601':
        return value instanceof Date ? formatDate(value, dateFormat, zone) : undefined;
      case 'ex:dateTime':
        return value instanceof Date ? formatDate(value, 'iso', zone) : undefined;
      case 'base64':
      case 'ex:serializable':
        if (isBlob(value)) return this.#leaveGapFor(value);
        return value instanceof Uint8Array ? toBase64(value) : undefined;
      default:
        return typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined;
    }
  }
}
