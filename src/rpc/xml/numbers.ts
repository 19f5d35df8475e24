/** The shortest exact decimal, without the exponent that XML-RPC does not allow. */
export function formatDouble(value: number): string {
  const text = Object.is(value, -0) ? '-0' : String(value);
  if (!text.includes('e')) return text.includes('.') ? text : `${text}.0`;
  const [mantissa, power] = text.split('e');
  const sign = value < 0 ? '-' : '';
  const digits = mantissa.replace(/\D/g, '');
  const exponent = Number(power);
  return exponent < 0
    ? `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`
    : `${sign}${digits.padEnd(exponent + 1, '0')}.0`;
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** JavaScript has no number that keeps every digit, so it stays text. */
export const parseDecimal = (text: string): string | undefined =>
  DECIMAL.test(text) ? text : undefined;

export function parseDouble(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(text) ? NaN : undefined;
}

/** Whatever the element says its size is, as peers overfill `i4`. The cap keeps `BigInt` quick. */
export function parseInteger(text: string): number | bigint | undefined {
  if (!/^[+-]?\d{1,10000}$/.test(text)) return undefined;
  const value = Number(text);
  // Adding 0 turns -0 into 0.
  return Number.isSafeInteger(value) ? value + 0 : BigInt(text);
}

export function fitsBits(bits: 32 | 64, value: unknown): value is number | bigint {
  if (typeof value === 'bigint') return BigInt.asIntN(bits, value) === value;
  return (
    typeof value === 'number' && (bits === 32 ? (value | 0) === value : Number.isSafeInteger(value))
  );
}
