import { expect, it, onTestFinished } from 'vitest';
import { isProxy, reactive, ref } from 'vue';
import { nodeTransport } from '../../src/node/index.js';
import { createOutbox, double, httpTransport, RpcClient, RpcFault } from '../../src/rpc/index.js';
import { CODECS, setUpServer } from './helpers.js';

it.each(CODECS)("every object of a %s call works in Vue's state", async (_, create) => {
  const { server, url } = await setUpServer();
  const state = reactive({ server, codec: create(), score: double(2), post: nodeTransport() });
  state.server.add('look', ([score], context) => {
    state.context = context;
    return [score, state.context.request.method];
  });
  const transport = (request) => {
    state.request = request;
    return httpTransport()(state.request);
  };
  state.client = new RpcClient(reactive({ url, codec: state.codec, transport }));
  state.outbox = createOutbox(state.client);
  onTestFinished(() => state.outbox.stop());

  expect(await state.outbox.call('look', reactive([state.score])).done).toEqual([2, 'POST']);
  state.fault = await ref(state.client)
    .value.call('refuse')
    .catch((fault) => fault);
  expect(state.fault).toBeInstanceOf(RpcFault);
  expect(Object.keys(state).filter((key) => isProxy(state[key]))).toEqual([]);
});
