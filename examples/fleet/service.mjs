// One process of a fleet. Its shared settings come from etcd, between fleet.yaml and fleet_local.*.
//
//   node service.mjs                                  with etcd on this machine, or at $ETCD_HOSTS
//   etcdctl put /fleet/greeting '"Good evening"'
import http from 'node:http';
import { ConfigFinder } from 'confind';
import { z } from 'zod';
import { etcdProvider } from './etcd-provider.mjs';

const finder = new ConfigFinder({
  name: 'fleet',
  path: import.meta.dirname,
  sources: [etcdProvider((process.env.ETCD_HOSTS ?? '127.0.0.1:2379').split(','), '/fleet/')],
  schema: z.object({ port: z.int(), greeting: z.string(), limit: z.int().nonnegative() }),
});

const report = (config) => console.log(JSON.stringify({ time: performance.timeOrigin + performance.now(), config }));

report(await finder.loadAsync({ signal: AbortSignal.timeout(30_000) }));
finder.watch(({ config }) => report(config), { onError: (error) => console.error(error.message) });

http
  .createServer((_request, response) => response.end(`${finder.get('greeting')}\n`))
  .listen(finder.get('port'), '127.0.0.1');
