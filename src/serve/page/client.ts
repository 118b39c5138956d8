import type { ErrorReply } from '../protocol.js';

/** Gets a path of the page's own server, or posts to it. Its errors are fit to be shown. */
export async function call<Reply>(path: string, body?: unknown, signal?: AbortSignal): Promise<Reply> {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body), signal };
  let reply: Reply | ErrorReply;
  try {
    reply = await (await fetch(path, body === undefined ? {} : post)).json();
  } catch {
    throw new Error('the server does not answer; see that reweave serve is still running');
  }
  if ('error' in (reply as object)) throw new Error((reply as ErrorReply).error.message);
  return reply as Reply;
}
