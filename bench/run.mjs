// The command: prints the times beside the peers, or with --against compares this build with a commit's.
import os from 'node:os';
import { parseArgs } from 'node:util';
import { findCommit } from '../build/commit.mjs';
import { settle } from './fixture.mjs';
import { GROWTH } from './growth.mjs';
import { compareWithCommit } from './guard.mjs';
import { compareWithPeers } from './peers.mjs';
import { ROWS } from './rows.mjs';

function usageError(message) {
  console.error(`${message}\nUsage: npm run bench -- [--against COMMIT] [--only TEXT]...`);
  process.exit(2);
}

function readFlags() {
  try {
    return parseArgs({ options: { against: { type: 'string' }, only: { type: 'string', multiple: true } } }).values;
  } catch (error) {
    usageError(error.message);
  }
}

const { against, only = [''] } = readFlags();
const commit = against === undefined ? undefined : findCommit(against) || usageError(`No commit is named '${against}'`);

const isChosen = ({ name }) => only.some((text) => name.toLowerCase().includes(text.toLowerCase()));
const rows = ROWS.filter(isChosen).map((row) => ({ ...row, dir: row.fixture(row.format) }));
const growth = commit ? [] : GROWTH.filter(isChosen);
if (rows.length + growth.length === 0) usageError(`No row's name contains '${only.join("' or '")}'`);
await settle();

console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0].model}`);
if (commit) process.exitCode = (await compareWithCommit(commit, rows)) ? 0 : 1;
else await compareWithPeers(rows, growth);
