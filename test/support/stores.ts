import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createKey } from '../../src/services/keys';
import { bookOf, jobsOf } from './processes';
import { saveQuote } from './saved-quotes';
import { BASIS_INPUT, clientOf, SMALL_BOOK } from './server';

/** Puts records that refer to one another in a store, and returns the secret of its key. */
export async function fill(server) {
  const { secret } = await createKey(server.desk.db, 'Société', 'WRITE');
  const client = clientOf(server.origin, secret);
  await client.importPortfolio(SMALL_BOOK, 'book');
  await client.importPortfolio(bookOf(3000), 'Larger');
  await client.importTable('age,qx\n60,0.25\n61,1', 'own');
  const { id } = await saveQuote(client);
  await client.data(
    `mutation { strikeDeal(quote: "${id}", counterparty: "Cedant", fee: 0.03) { id } }`,
  );
  await jobsOf(client).end(await jobsOf(client).submit('{ tables { id } }'));
  return secret;
}

/** What the API shows of a store to the holder of `secret`, less the log's notes of copies. */
export async function contentsOf({ origin }, secret) {
  const contents = await clientOf(origin, secret).data(
    `query ($basis: BasisInput!) {
      portfolios { id createdAt contractCount valuation(basis: $basis) { bestEstimate } }
      table(id: "own") { qx(age: 60) }
      savedQuotes { id inputs results { price } }
      deals { id status }
      jobs { id result }
      changes { id keyName records }
    }`,
    { basis: BASIS_INPUT },
  );
  const changes = contents.changes.filter(({ records }) => !records[0].includes('from a copy'));
  return { ...contents, changes };
}

/** The bytes of each file under a folder. Reading a file drops this process's locks on it. */
export function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name))]));
}

export const filesHolding = (folder, text) =>
  Object.entries(filesIn(folder)).flatMap(([name, bytes]) => (bytes.includes(text) ? name : []));
