export type { Codec, DecodeOptions, EncodeOptions, Limits, Message, Params } from './codec.js';
export { RpcFault, RpcTransportError } from './errors.js';
export type { Credentials } from './wire/basic-auth.js';
export type { Port } from './wire/port.js';
export { double, i8, int, Typed, typed } from './typed.js';

export { jsonRpc } from './json/json-rpc.js';
export { xmlRpc } from './xml/xml-rpc.js';
export type { XmlRpcOptions } from './xml/options.js';

export { RpcClient } from './client/rpc-client.js';
export type { BatchCall, CallOptions, RpcClientOptions, Transport } from './client/types.js';
export { httpTransport } from './client/http-transport.js';
export { portTransport } from './client/port-transport.js';

export { RpcServer } from './server/rpc-server.js';
export type { RpcContext, RpcMethod, RpcServerOptions } from './server/rpc-server.js';
export type { MethodOptions } from './server/types.js';

export { createOutbox } from './outbox.js';
export type { Outbox, OutboxCall, OutboxOptions } from './outbox.js';
