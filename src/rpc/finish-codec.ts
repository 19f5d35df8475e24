import { warnOfUnknownOptions } from '../support/unknown-options.js';
import type { Codec } from './codec.js';
import { LIMIT_OPTIONS } from './limits.js';

/** Readies a codec to be handed out: it warns of unknown options, and Vue leaves it alone. */
export function finishCodec(codec: Codec): Codec {
  const encoding = ['id', 'notify', 'encoding', ...LIMIT_OPTIONS];
  const decoding = ['charset', ...LIMIT_OPTIONS];
  const checked = <Options extends object>(
    method: string,
    known: string[],
    options?: Options,
  ): Options | undefined => {
    if (options) warnOfUnknownOptions(method, options, known);
    return options;
  };
  const decode: Codec['decode'] = (input, options) =>
    codec.decode(input, checked('codec.decode', decoding, options));
  const finished: Codec = {
    ...codec,
    encodeCall: (method, params, options) =>
      codec.encodeCall(method, params, checked('codec.encodeCall', encoding, options)),
    encodeResponse: (result, options) =>
      codec.encodeResponse(result, checked('codec.encodeResponse', encoding, options)),
    encodeFault: (fault, options) =>
      codec.encodeFault(fault, checked('codec.encodeFault', encoding, options)),
    decode,
    // A program's codec may be a copy of this one that reads another format.
    isAnswer(body) {
      return this.decode === decode ? codec.isAnswer?.(body) : undefined;
    },
  };
  return Object.defineProperty(finished, Symbol.toStringTag, { value: 'Codec' });
}
