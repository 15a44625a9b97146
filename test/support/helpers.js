import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { CodecError } from "termcodec";
import { codec, toJson } from "termcodec/engine";
import { expect, onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "dist/bin/termcodec.cjs");

export const fromHex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ""), "hex"));
export const toHex = (bytes) => Buffer.from(bytes).toString("hex");
export const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");

export const entry = (parts = {}) => ({ names: ["t", "a test"], booleans: {}, numbers: {}, strings: {}, ...parts });
export const meaning = ({ layout: _layout, ...rest }) => rest;

/** Unlike toEqual, this is sure of keys such as __proto__ and constructor. */
export const exactly = (value) => JSON.stringify(toJson(value));

function described(error) {
  if (!(error instanceof CodecError)) throw error;
  return { error: { code: error.code, offset: error.offset, path: error.path, message: error.message } };
}

/** `{ value }` or `{ error }`. Any error but a CodecError fails the test. */
export function outcome(work) {
  try {
    return { value: work() };
  } catch (error) {
    return described(error);
  }
}

export const asyncOutcome = (promise) => promise.then((value) => ({ value }), described);
export const errorOf = (work) => outcome(work).error;

/** Chunks whose sizes repeat `sizes`. */
export function chunked(bytes, sizes = [1]) {
  const chunks = [];
  for (let at = 0, i = 0; at < bytes.length; at += sizes[i++ % sizes.length]) {
    chunks.push(bytes.subarray(at, at + sizes[i % sizes.length]));
  }
  return chunks;
}

export function pushAll(decoder, chunks) {
  for (const chunk of chunks) decoder.push(chunk);
  return decoder.end();
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

function put(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

/** A folder with these files, removed after the test. */
export function folder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), "termcodec-test-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) put(join(root, name), contents);
  return root;
}

/** Runs a program with an environment that names no terminal and no database. */
export function run(program, args, { env, encoding = "utf8", ...options } = {}) {
  const result = spawnSync(program, args, {
    env: { PATH: process.env.PATH, ...env },
    maxBuffer: 1 << 28,
    ...options,
  });
  if (result.error && result.error.code !== "EPIPE") throw result.error;
  return { status: result.status, stdout: result.stdout.toString(encoding), stderr: result.stderr.toString() };
}

export const termcodec = (args, options) => run(process.execPath, [BIN, ...args], options);

/** Holds a value and its bytes to each other, in every way that a codec can read and write. */
export function expectBothWays(schema, value, hex, options = {}) {
  const encoded = fromHex(hex);
  for (const compile of [false, true]) {
    const format = codec(JSON.parse(JSON.stringify(schema)), { ...options, compile });
    expect(toHex(format.encode(value))).toBe(toHex(encoded));
    expect([...format.encodeChunks(value, { chunkSize: 1 })].map(toHex).join("")).toBe(toHex(encoded));
    expect(format.decode(encoded)).toStrictEqual(value);
    expect(pushAll(format.decoder(), chunked(encoded))).toStrictEqual(value);
    expect(format.trace(encoded).value).toStrictEqual(value);
  }
}
