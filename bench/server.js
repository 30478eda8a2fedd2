// The server under measurement, in a process of its own so that its peak memory is its own.
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { startServer } = require('../dist/api/server');
const { openDesk } = require('../dist/desk/desk');

async function main() {
  const desk = await openDesk({ dataDir: process.argv[2], sample: 'if-empty' });
  const { origin } = await startServer(desk, '127.0.0.1', 0);
  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  process.on('message', () => {
    process.send({
      peakMegabytes: process.resourceUsage().maxRSS / 1024,
      stallMs: delay.max / 1e6,
    });
    delay.reset();
  });
  process.on('disconnect', () => process.exit());
  process.send({ origin });
}

main();
