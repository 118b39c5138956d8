import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DataError } from '../../models/errors.js';

const CHUNK_BYTES = 1 << 16;

/** First bytes, read as Latin-1, of files that users give in place of text. */
const FOREIGN_FORMATS: readonly [RegExp, string][] = [
  [/^mmap lm /, 'this is a KenLM binary file; give the ARPA text that it was built from'],
  [/^reweave\0/, 'this is a reweave binary file, where text is needed'],
  [/^BZh\d1AY&SY/, 'this file is compressed with bzip2; unpack it, or compress it with gzip'],
  [/^\xfd7zXZ/, 'this file is compressed with xz; unpack it, or compress it with gzip'],
  [/^\x28\xb5\x2f\xfd/, 'this file is compressed with zstd; unpack it, or compress it with gzip'],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the signature of a zip archive
  [/^PK\x03\x04/, 'this is a zip archive or an office document; save its text as a plain file'],
];

/** The same bytes, with a first chunk long enough to show a signature. It never waits past a whole line. */
async function* withWholeHead(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (head === undefined) {
      yield chunk;
      continue;
    }
    head = Buffer.concat([head, chunk]);
    if (head.length < 16 && !head.includes(10)) continue;
    yield head;
    head = undefined;
  }
  if (head?.length) yield head;
}

/** The bytes of a file, or of standard input for `-`, unpacked if they are gzipped. */
export async function* readBytes(path: string): AsyncGenerator<Buffer> {
  const chunks = withWholeHead(path === '-' ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES }));
  try {
    const first = await chunks.next();
    if (first.done) return;
    const all = async function* (): AsyncGenerator<Buffer> {
      yield first.value;
      yield* chunks;
    };
    const gzipped = first.value[0] === 0x1f && first.value[1] === 0x8b;
    const plain: AsyncIterable<Buffer> = gzipped
      ? pipeline(Readable.from(all(), { highWaterMark: 1 }), createGunzip({ chunkSize: CHUNK_BYTES }), () => {})
      : all();
    let checked = false;
    for await (const chunk of plain) {
      if (!checked) refuseForeignFormat(chunk);
      checked = true;
      yield chunk;
    }
  } finally {
    await chunks.return(undefined);
  }
}

function refuseForeignFormat(head: Buffer): void {
  const signature = head.toString('latin1', 0, 16);
  for (const [pattern, problem] of FOREIGN_FORMATS) if (pattern.test(signature)) throw new DataError(problem);
}
