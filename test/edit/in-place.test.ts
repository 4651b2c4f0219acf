// A file that may be written but not replaced: one that is mounted alone, or is another's.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { jail } from '../jail.js';

const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;
const mayMount = isRoot && spawnSync('unshare', ['-m', 'true']).status === 0;

const OLD = '{"a": "the old text, which is the longer one"}\n';
const NEW = '{"a": 2}\n';

const PRELUDE = `
  const fs = require('node:fs');
  const open = (path) => new confind.ConfigFinder({ name: 'shop', path, env: {} });
  const outcome = (editing) => editing.then(() => 'done', (error) => error.code + ' ' + error.message);`;

function place(files) {
  const made = jail(files);
  const text = (name) => fs.readFileSync(made.at(name), 'utf8');
  const litter = () => fs.readdirSync(made.at('app')).filter((name) => name !== 'shop.json');
  /** Runs the body of an async function after a command of the shell, whose mounts only this process sees. */
  const mounted = (mounts, body) => {
    const code = `${made.preamble}${PRELUDE} (async () => { ${body} })().then(console.log);`;
    const args = ['-m', 'sh', '-c', `${mounts} && exec "$@"`, 'sh', process.execPath, '-e', code];
    const { stdout, stderr, signal } = spawnSync('unshare', args, { cwd: made.dir, encoding: 'utf8' });
    expect(stderr).toBe('');
    return signal ?? stdout.trim();
  };
  return { ...made, text, litter, mounted };
}

describe('a file that is mounted alone', () => {
  const BIND = 'mount --bind host.json app/shop.json';
  const files = { 'host.json': OLD, 'app/shop.json': '' };
  const needsMounts = (context) => context.skip(!mayMount, 'only root can mount a file');

  test('is written in place', (context) => {
    needsMounts(context);
    const { mounted, text, litter } = place(files);
    expect(mounted(BIND, "return outcome(open('app').set('a', 2));")).toBe('done');
    expect([text('host.json'), litter()]).toEqual([NEW, []]);
  });

  test('gets its old text back if its disk fills up midway', (context) => {
    needsMounts(context);
    const { mounted, litter } = place({ ...files, 'small/x': '' });
    const mounts =
      'mount -t tmpfs -o size=8k none small && cp host.json small && mount --bind small/host.json app/shop.json';
    const body = `return await outcome(open('app').set('a', 'x'.repeat(1e5))) + '\\n' + fs.readFileSync('app/shop.json');`;
    const [outcome, text] = mounted(mounts, body).split('\n');
    expect(outcome).toMatch(/^WRITE nothing was changed: .*ENOSPC/);
    expect([text, litter()]).toEqual([OLD.trim(), []]);
  });

  test('is WRITE if it is mounted read-only', (context) => {
    needsMounts(context);
    const { mounted, text, litter } = place(files);
    expect(mounted(`${BIND} -o ro`, "return outcome(open('app').set('a', 2));")).toMatch(/^WRITE .*EROFS/);
    expect([text('host.json'), litter()]).toEqual([OLD, []]);
  });

  test('has a whole copy wherever its writer is killed, and the next edit leaves that copy', (context) => {
    needsMounts(context);
    const states = new Set();
    for (let step = 1; !states.has('done'); step++) {
      const { mounted, text, litter } = place(files);
      // The steps are counted from the rename that fails. A write is killed halfway.
      const killed = `let steps;
        for (const name of ['openSync', 'writeSync', 'ftruncateSync', 'fsyncSync', 'renameSync', 'rmSync']) {
          const real = fs[name];
          fs[name] = (...args) => {
            if (name === 'renameSync') steps ??= 0;
            if (steps === undefined || steps++ !== ${step}) return real(...args);
            if (name === 'writeSync') real(args[0], Buffer.from(args[1]), 0, args[1].length >> 1, 0);
            process.kill(process.pid, 'SIGKILL');
          };
        }`;
      const outcome = mounted(BIND, `${killed} return outcome(open('app').set('a', 2));`);
      const copies = () => litter().filter((name) => name.endsWith('.old'));
      const isWhole = [OLD, NEW].includes(text('host.json'));
      states.add(outcome === 'done' ? 'done' : isWhole ? 'whole' : 'torn');
      if (isWhole) continue;
      mounted(BIND, "return outcome(open('app').set('b', 3));");
      expect(copies().map((name) => text(`app/${name}`))).toEqual([OLD]);
    }
    expect([...states].sort()).toEqual(['done', 'torn', 'whole']);
  });
});

describe('for a user who is not root', () => {
  /** The package may lie where only root can read, so an edit elsewhere loads its code first. */
  function editOf(context, { uid, gid, mode }) {
    context.skip(!isRoot, 'only root can give a file away');
    const here = place({ 'app/shop.json': OLD, 'first/shop.json': OLD });
    for (const name of ['', 'app']) fs.chownSync(here.at(name), NOBODY, NOBODY);
    fs.chownSync(here.at('app/shop.json'), uid, gid);
    fs.chmodSync(here.at('app/shop.json'), mode);
    const outcome = here.run(`${PRELUDE} open('first').set('a', 2).then(() => {
      process.setgroups([]); process.setgid(${NOBODY}); process.setuid(${NOBODY});
      return outcome(open('app').set('a', 2));
    }).then(console.log);`);
    expect(fs.statSync(here.at('app/shop.json'))).toMatchObject({ uid, gid, mode: 0o100000 | mode });
    expect(here.litter()).toEqual([]);
    return [outcome, here.text('app/shop.json')];
  }

  test.for([
    ['has another group', { uid: NOBODY, gid: 0, mode: 0o640 }],
    ["is another's, and open to the group", { uid: 0, gid: NOBODY, mode: 0o664 }],
  ])('a file that %s is written in place', ([, traits], context) => {
    expect(editOf(context, traits)).toEqual(['done', NEW]);
  });

  test("another's file that they may not write is WRITE", (context) => {
    const outcome = editOf(context, { uid: 0, gid: 0, mode: 0o644 });
    expect(outcome).toEqual([expect.stringMatching(/^WRITE .*EACCES/), OLD]);
  });
});
