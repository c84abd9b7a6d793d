import { dirname, join, sep } from 'node:path';
import { constants, createReadStream, promises as files, readFileSync, statSync } from 'node:fs';
import { decodeText } from '../formats/decode';
import { UserError, messageOf } from '../util/errors';
import { grouped } from '../util/limits';

export const EXIT = { ok: 0, input: 1, usage: 2, unknown: 3, differs: 4, internal: 5 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

const FILE_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'there is no such folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

const causeOf = (error: unknown): string =>
  FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);

const CHUNK_BYTES = 2 ** 20;

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

async function unpacked(bytes: Buffer, byteLimit: number): Promise<Buffer> {
  const { gunzipSync } = await import('node:zlib');
  try {
    return gunzipSync(bytes, { maxOutputLength: byteLimit });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      throw new UserError(`Unpacked, the file has more than ${grouped(byteLimit)} bytes, which is the limit.`);
    throw new UserError(`The gzipped file is damaged or cut short: ${messageOf(error)}.`);
  }
}

/** A stream takes longer to set up than most files take to read. */
function chunksOf(path: string): Iterable<Buffer> | AsyncIterable<Buffer> {
  if (path === '-') return process.stdin;
  const status = statSync(path);
  const isOneChunk = status.isFile() && status.size > 0 && status.size <= CHUNK_BYTES;
  return isOneChunk ? [readFileSync(path)] : createReadStream(path, { highWaterMark: CHUNK_BYTES });
}

/** Reads a file, gzipped or not, or standard input for `-`, and stops as soon as it is longer than `byteLimit`. */
export async function readText(path: string, byteLimit: number): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of chunksOf(path)) {
      chunks.push(chunk);
      if ((size += chunk.length) > byteLimit) break;
    }
  } catch (error) {
    const hint = path.includes('\ufffd') ? ', or its name is not UTF-8; rename it, or give it on standard input' : '';
    throw new UserError(`The file cannot be read: ${causeOf(error)}${hint}.`);
  }
  if (size > byteLimit) throw new UserError(`The file has more than ${grouped(byteLimit)} bytes, which is the limit.`);
  const bytes = Buffer.concat(chunks);
  return decodeText(isGzip(bytes) ? await unpacked(bytes, byteLimit) : bytes);
}

/** Turns control characters into spaces, since a terminal would obey them. Tabs, LF and CRLF stay. */
export const withoutControls = (text: string): string => text.replace(/(?![\t\n]|\r\n)\p{Cc}/gu, ' ');

/** For JSON and models, which must stay exactly as they are. */
export const printData = (text: string): void => void process.stdout.write(text);
export const print = (message: string): void => printData(`${withoutControls(message)}\n`);
export const tell = (message: string): void => void process.stderr.write(`${withoutControls(message)}\n`);

/** Throws before any work is done if the output could not be written afterwards. */
export async function requireWritable(path: string | undefined): Promise<void> {
  if (path === undefined || path === '-') return;
  const existing = await files.stat(path).catch(() => undefined);
  try {
    if (existing?.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    await files.access(existing && !existing.isFile() ? path : join(dirname(path), '.', sep), constants.W_OK);
  } catch (error) {
    throw new UserError(`${path} cannot be written: ${causeOf(error)}.`);
  }
}

/** A regular file is replaced in one step, so that it is never left half written. */
export async function writeOutput(path: string | undefined, text: string): Promise<void> {
  if (path === undefined || path === '-') return printData(text);
  const destination = await files.realpath(path).catch(() => path);
  const existing = await files.stat(destination).catch(() => undefined);
  const draft = `${destination}.${process.pid}.tmp`;
  try {
    if (existing && !existing.isFile()) return await files.writeFile(destination, text);
    await files.writeFile(draft, text, { mode: existing?.mode });
    await files.rename(draft, destination);
  } catch (error) {
    await files.rm(draft, { force: true }).catch(() => undefined);
    throw new UserError(`${path} cannot be written: ${causeOf(error)}.`);
  }
}
