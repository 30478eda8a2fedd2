import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands between a server and the tests' own PostgreSQL, to lose connections as a network would. */
export async function relayTo(databaseUrl) {
  const url = new URL(databaseUrl);
  const { hostname, port } = url;
  const sockets = [];
  let fault;
  const relay = createServer({ allowHalfOpen: true }, (client) => {
    const database = connect(Number(port), hostname);
    sockets.push(client, database);
    let isSilent = false;
    const close = () => isSilent || [client, database].forEach((socket) => socket.destroy());
    for (const socket of [client, database]) socket.on('error', close).on('end', close);
    database.on('data', (bytes) => isSilent || client.write(bytes));
    client.on('data', (bytes) => {
      if (isSilent) return;
      if (!fault?.times || !bytes.includes(fault.at)) return void database.write(bytes);
      fault.times--;
      if (fault.kind === 'cut') close();
      else isSilent = true;
    });
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  url.port = String(relay.address().port);
  return {
    url: url.href,
    /** Of the next connections to send the text `at`. `kind` is 'cut' or 'silence'. */
    lose: (kind, at, times = 1) => (fault = { kind, at, times }),
    close() {
      for (const socket of sockets) socket.destroy();
      relay.close();
    },
  };
}
