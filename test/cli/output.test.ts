import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { jail, onPosix, project, saying } from '../jail.js';

function shell(line) {
  const { dir } = jail({ 'shop.json': JSON.stringify({ hosts: Array(50_000).fill('example.org') }) });
  const confind = `confind() { "${process.execPath}" "${project}/dist/cli/main.js" "$@"; }`;
  return spawnSync('sh', ['-c', `${confind}; ${line}`], { cwd: dir, encoding: 'utf8' });
}

const FAILED = { status: 1, stderr: saying('confind: the output cannot be written') };

test.runIf(fs.existsSync('/dev/full')).each(['show shop', 'get shop hosts.0', 'files shop', '--help'])(
  '%s fails on a full disk',
  (command) => {
    expect(shell(`confind ${command} > /dev/full`)).toMatchObject(FAILED);
  },
);

test.runIf(onPosix)('a file that takes only a part of the output is a failure', () => {
  expect(shell('ulimit -f 8; confind show shop > new.json')).toMatchObject(FAILED);
  expect(shell('confind show shop > new.json && tail -n 1 new.json')).toMatchObject({ status: 0, stdout: '}\n' });
});

test.runIf(onPosix)('a reader that has seen enough is no failure', () => {
  expect(shell('(confind show shop; echo $? >&2) | head -n 1')).toMatchObject({ stdout: '{\n', stderr: '0\n' });
});
