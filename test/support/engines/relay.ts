import { EventEmitter, once } from 'node:events';
import { text } from 'node:stream/consumers';
import { runPageAgent, unpack } from './page-agent.js';

const AGENT = '<script src="/relay/agent.js"></script>';

/** Puts the agent before everything but the doctype. */
export const withAgent = (html) => html.replace(/^(<!doctype html>)?/i, `$1${AGENT}`);

/**
 * The server's half of page-agent.ts. It emits `tab <name>` when a document with that name as its
 * URL's fragment has loaded, `frame` for one without, and `pageError` with an error's text.
 */
export class Relay extends EventEmitter {
  #lastId = 0;

  /** Answers a request under /relay/. */
  async handle(request, response) {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    if (pathname === '/relay/agent.js') {
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(`(${runPageAgent})()`);
    } else if (pathname === '/relay/commands') {
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write('\n');
      const tab = searchParams.get('tab');
      const frameCount = Number(searchParams.get('frames'));
      this.emit(tab ? `tab ${tab}` : 'frame', { ...this.#connect(response), frameCount });
    } else {
      // A page that closes may break off its report.
      const { id, pageError, ...outcome } = JSON.parse(await text(request).catch(() => '{}'));
      if (pageError !== undefined) this.emit('pageError', pageError);
      else this.emit(`answer ${id}`, outcome);
      response.writeHead(204).end();
    }
  }

  #connect(commands) {
    const send = (source) => {
      const id = ++this.#lastId;
      commands.write(`data: ${JSON.stringify({ id, source })}\n\n`);
      return id;
    };
    const gone = new Promise((resolve) => commands.on('close', resolve));
    return {
      /** Runs code that ends the document, and resolves once it has ended. */
      leave(source) {
        send(source);
        return gone;
      },
      /** Takes an expression, or a function and its argument, which crosses as JSON. */
      evaluate: async (action, argument) => {
        const call = `(${action})(${JSON.stringify(argument)})`;
        const answer = once(this, `answer ${send(typeof action === 'string' ? action : call)}`);
        const lost = gone.then(() => [{ failure: 'The page was gone before it answered' }]);
        const [{ result, failure }] = await Promise.race([answer, lost]);
        if (failure !== undefined) throw new Error(failure);
        return unpack(result);
      },
    };
  }
}
