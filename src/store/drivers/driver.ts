import {
  type CompiledQuery,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  SelectQueryNode,
  type TransactionSettings,
} from 'kysely';
import { badInput } from '../../core/common/errors';
import type { Backend, OpenTransaction } from './backend';
import { rethrowExplained } from './failures';

/** PostgreSQL refuses one, and SQLite's driver would cut the text short at it. */
function refuseNullCharacters({ parameters }: CompiledQuery): void {
  for (const text of parameters) {
    if (typeof text !== 'string' || !text.includes('\0')) continue;
    const at = text.indexOf('\0');
    const around = JSON.stringify(text.slice(Math.max(at - 40, 0), at + 20));
    throw badInput(`A text holds a null character: ${around}. Remove it.`);
  }
}

/** Holds a real connection only while it is in a transaction. */
class Connection implements DatabaseConnection {
  private transaction?: OpenTransaction;

  constructor(private readonly backend: Backend) {}

  executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    return this.execute(query).catch(rethrowExplained) as Promise<QueryResult<Row>>;
  }

  streamQuery(): never {
    throw new Error('The store does not stream its rows.');
  }

  async begin(isReadOnly = false): Promise<void> {
    this.transaction = await this.backend.begin(isReadOnly);
  }

  commit(): Promise<void> {
    return this.end('commit');
  }

  async rollback(): Promise<void> {
    // It fails only if the connection is lost, which rolls back too. The first error says more.
    await this.end('rollback').catch(() => {});
  }

  private async end(how: 'commit' | 'rollback'): Promise<void> {
    const { transaction } = this;
    this.transaction = undefined;
    await transaction?.end(how);
  }

  private async execute(query: CompiledQuery): Promise<QueryResult<unknown>> {
    refuseNullCharacters(query);
    if (this.transaction) return this.transaction.execute(query);
    return SelectQueryNode.is(query.query) ? this.backend.read(query) : this.backend.write(query);
  }
}

/** Joins Kysely to either database. */
export class StoreDriver implements Driver {
  constructor(private readonly backend: Backend) {}

  async init(): Promise<void> {}

  acquireConnection(): Promise<Connection> {
    return Promise.resolve(new Connection(this.backend));
  }

  beginTransaction(connection: Connection, { accessMode }: TransactionSettings): Promise<void> {
    return connection.begin(accessMode === 'read only').catch(rethrowExplained);
  }

  commitTransaction(connection: Connection): Promise<void> {
    return connection.commit().catch(rethrowExplained);
  }

  rollbackTransaction(connection: Connection): Promise<void> {
    return connection.rollback();
  }

  releaseConnection(connection: Connection): Promise<void> {
    return connection.rollback();
  }

  destroy(): Promise<void> {
    return this.backend.close();
  }
}
