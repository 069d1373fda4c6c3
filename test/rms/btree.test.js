// The store against a plain model, with LMDB itself as the judge of the files, and as their other writer.
import { closeSync, fstatSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { open } from 'lmdb';
import t from 'tap';
import { checkAllPages } from '../../src/rms/keyed/page-check.ts';
import { Store } from '../../src/rms/keyed/store.ts';
import { Workspace } from '../support/workspace.js';
import { samples } from './support.js';

const PAGE = 4096;
const keyOf = (number) => `${1000 + number}`.padEnd(number % 3 ? 250 : 4, '.');
const sorted = (model) => [...model].sort(([a], [b]) => (a < b ? -1 : 1));

function newStore(t) {
  const path = new Workspace(t).path('store');
  const descriptor = openSync(path, 'w+');
  const store = new Store(descriptor, true, false);
  t.teardown(() => closeSync(descriptor));
  store.initialize();
  return { path, descriptor, store };
}

/** Runs `action` on the file as the first release opened it. */
async function withLmdb(path, action) {
  const lmdb = open({
    path,
    noSubdir: true,
    noSync: true,
    overlappingSync: false,
    keyEncoding: 'binary',
    encoding: 'binary',
  });
  const store = {
    change: (changes) => lmdb.transactionSync(changes),
    set: (key, value) => lmdb.putSync(Buffer.from(key), Buffer.from(value)),
    remove: (key) => lmdb.removeSync(Buffer.from(key)),
    all: () => [...lmdb.getRange().map(({ key, value }) => [`${key}`, `${value}`])],
  };
  action(store);
  await lmdb.close();
  rmSync(`${path}-lock`);
}

function apply(store, model, steps) {
  for (const [first, count, size] of steps) {
    store.change(() => {
      for (let number = first; number < first + count; number++) {
        const [key, value] = [keyOf(number), `${first}`.padEnd(size, 'v')];
        if (size === 0) model.delete(key);
        else model.set(key, value);
        if (size === 0) store.remove(key);
        else store.set(key, value);
      }
    });
  }
}

t.test('we and LMDB write a file by turns, and each reads what the other left', async (t) => {
  const { path, descriptor, store } = newStore(t);
  const size = fc.constantFrom(0, 0, 0, 0, 5, 300, 1776, 1777, 2022, 9000);
  const step = fc.tuple(fc.nat(900), fc.oneof(fc.constant(1), fc.nat(3), fc.nat(400)), size);
  const model = new Map();
  const agrees = (entries) => JSON.stringify(entries) === JSON.stringify(sorted(model));
  for (const steps of samples(fc.array(step, { minLength: 24, maxLength: 24 }), 5)) {
    apply(store, model, steps.slice(0, 20));
    checkAllPages(descriptor);
    t.ok(agrees(store.hold(() => store.range('\xff', 2000, true)).reverse()), 'backwards');
    t.ok(
      [...model].every(([key, value]) => store.get(key) === value && !store.get(`${key}\0`)),
      'by key',
    );
    store.close();
    await withLmdb(path, (lmdb) => {
      t.ok(agrees(lmdb.all()), 'LMDB reads ours');
      apply(lmdb, model, steps.slice(20));
    });
    t.ok(agrees(store.hold(() => store.range('', 2000))), "we read LMDB's");
  }
  apply(store, model, [[0, 1400, 0]]);
  t.same(store.range('', 1), []);
  checkAllPages(descriptor);
  store.close();
});

t.test('a file stops growing when its records only change, and a failed change leaves nothing', async (t) => {
  const { descriptor, store } = newStore(t);
  const steps = samples(fc.tuple(fc.nat(20), fc.constant(1), fc.constantFrom(0, 50, 5000, 30_000)), 1500);
  apply(store, new Map(), steps);
  t.ok(fstatSync(descriptor).size < 300 * PAGE);
  const before = store.range('', 99);
  store.close();
  t.strictSame(
    store.hold(() => store.range('', 99)),
    before,
    'the file has what was in memory',
  );
  const failing = () => {
    apply(store, new Map(), [[0, 99, 700]]);
    throw new Error('refused');
  };
  t.throws(() => store.change(failing), /refused/);
  t.strictSame(store.range('', 99), before);
  store.set('later', 'value');
  checkAllPages(descriptor);
  store.close();
});

t.test('a free list that names a page in use stops any change to a large file', async (t) => {
  for (const size of [1500, 5000]) {
    const { path, store } = newStore(t);
    apply(store, new Map(), [
      [0, 900, size],
      [0, 1, 5],
    ]);
    store.set(keyOf(500), 'in use'.padStart(size));
    store.close();
    const bytes = readFileSync(path);
    const meta = bytes.readUInt32LE(152) > bytes.readUInt32LE(PAGE + 152) ? 0 : PAGE;
    const freeRoot = bytes.readUInt32LE(meta + 88) * PAGE;
    const firstEntry = freeRoot + 24 + bytes.readUInt16LE(freeRoot + 24) + 24;
    const inUse = bytes.indexOf('in use');
    bytes.writeUInt32LE(Math.floor(inUse / PAGE), firstEntry);
    writeFileSync(path, bytes);
    t.throws(() => store.set('new', 'value'), { ident: 'CHK' });
    t.ok(readFileSync(path).equals(bytes));
    store.close();
  }
});
