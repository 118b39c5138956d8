import { DataError, locate } from '../../models/errors.js';
import { readBytes } from './bytes.js';
import { type ChunkDecoder, chooseDecoder } from './encoding.js';
import { fileError } from './file-errors.js';
import { type IoOptions, reporterOf } from './reporter.js';

export const MAX_LINE_LENGTH = 1 << 24;

/** Nothing below U+0300 changes under NFC, and the test is far quicker than normalising. */
const MAY_NEED_COMPOSING: RegExp = /[\u0300-\uffff]/;

function splitLines(text: string): string[] {
  const composed = MAY_NEED_COMPOSING.test(text) ? text.normalize('NFC') : text;
  // Joined files keep a byte-order mark at the start of a line.
  const unmarked = composed.includes('\ufeff') ? composed.replace(/(^|\n)\ufeff/g, '$1') : composed;
  const lines = unmarked.split('\n');
  return text.includes('\r') ? lines.map((line) => (line.endsWith('\r') ? line.slice(0, -1) : line)) : lines;
}

/**
 * The one way in for text. It streams a file, or standard input for `-`, as batches of lines: unzipped, decoded,
 * in NFC, without line ends. Only LF ends a line. On a pipe, a line is given as soon as it is whole.
 */
export async function* readLineBatches(path: string, options: IoOptions = {}): AsyncGenerator<string[]> {
  const notice = (message: string): void =>
    reporterOf(options).notice(`${path === '-' ? 'standard input' : path}: ${message}`);
  let decoder: ChunkDecoder | undefined;
  let unfinished = '';
  let line = 1;
  try {
    for await (const chunk of readBytes(path)) {
      decoder ??= await chooseDecoder(chunk, options.encoding, notice);
      const text = await decoder.write(chunk, line);
      const lastEnd = text.lastIndexOf('\n');
      if (lastEnd < 0) {
        unfinished += text;
        if (unfinished.length <= MAX_LINE_LENGTH) continue;
        throw new DataError(`the line has over ${MAX_LINE_LENGTH} characters; give one sentence a line`, { line });
      }
      const lines = splitLines(unfinished + text.slice(0, lastEnd));
      unfinished = text.slice(lastEnd + 1);
      line += lines.length;
      yield lines;
    }
    unfinished += (await decoder?.end(line)) ?? '';
    if (unfinished !== '' && unfinished !== '\ufeff') yield splitLines(unfinished);
  } catch (error) {
    throw fileError(error, path);
  }
}

/** Calls `visit` for each line, numbered from 1, and returns their count. Its errors get the file and the line. */
export async function forEachLine(
  path: string,
  options: IoOptions,
  visit: (text: string, line: number) => void,
): Promise<number> {
  let line = 0;
  for await (const batch of readLineBatches(path, options)) {
    try {
      for (const text of batch) visit(text, ++line);
    } catch (error) {
      throw locate(error, { file: path, line });
    }
  }
  return line;
}

export async function readLines(path: string, options: IoOptions = {}): Promise<string[]> {
  const lines: string[] = [];
  await forEachLine(path, options, (text) => lines.push(text));
  return lines;
}
