import { readdirSync, readFileSync } from 'node:fs';
import type { FastifyInstance } from 'fastify';
import { compiled } from '../../io/threads.js';
import { ICON, MARKUP } from './markup.js';
import { STYLE } from './style.js';

/** Each file gets a route of its own and is held in memory, so no address from a request ever names a file. */
export function servePage(app: FastifyInstance): void {
  const add = (path: string, type: string, text: string): void => {
    app.get(path, (_, reply) => reply.type(`${type}; charset=utf-8`).send(text));
  };
  add('/', 'text/html', MARKUP);
  add('/inspector/style.css', 'text/css', STYLE);
  add('/inspector/icon.svg', 'image/svg+xml', ICON);
  const scripts = new URL(compiled(new URL('../page/', import.meta.url)));
  for (const name of readdirSync(scripts)) {
    if (name.endsWith('.js'))
      add(`/inspector/${name}`, 'text/javascript', readFileSync(new URL(name, scripts), 'utf8'));
  }
}
