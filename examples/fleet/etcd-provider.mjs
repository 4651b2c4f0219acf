import { Etcd3 } from 'etcd3';

const POLL_MS = 5000;

/** Each key under `prefix` is one top-level setting, with JSON as its value: `/fleet/greeting` = `"hello"`. */
export function etcdProvider(hosts, prefix) {
  const everySecond = { duration: 1000, next: () => everySecond };
  const client = new Etcd3({
    hosts,
    faultHandling: { watchBackoff: everySecond },
    grpcOptions: { 'grpc.max_reconnect_backoff_ms': 1000, 'grpc.keepalive_time_ms': 10_000 },
    // A cluster without a leader must fail a read, not hold it for ever.
    defaultCallOptions: ({ isStream }) => (isStream ? {} : { deadline: Date.now() + 2000 }),
  }).namespace(prefix);

  return {
    name: 'etcd',

    // One read gives all keys at one revision, on which a majority of the members agree.
    async load() {
      const entries = Object.entries(await client.getAll().strings());
      return Object.fromEntries(entries.map(([key, text]) => [key, parse(key, text)]));
    },

    // Events only say that it is time to read again. So does each new connection, which covers whatever happened
    // before the watch began, or while it was cut off.
    watch(notify) {
      let watcher;
      const start = () => {
        watcher = client.watch().prefix('').watcher();
        // etcd cancels a watch that has fallen behind its history.
        watcher.on('connected', notify).on('data', notify).on('error', start);
      };
      start();
      // A watch can fall silent without an error: on a member that is cut off from the others, or after a restore has
      // set the revisions back. A read then fails, or brings what is new.
      const timer = setInterval(notify, POLL_MS).unref();
      return () => {
        clearInterval(timer);
        return watcher.cancel();
      };
    },
  };
}

/** JSON.parse would quote the value, which may be a secret. */
function parse(key, text) {
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`the value of ${key} is not JSON`);
  }
}
