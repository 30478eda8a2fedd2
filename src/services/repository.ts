import DataLoader from 'dataloader';
import { distance } from 'fastest-levenshtein';
import { badField, type DeskError } from '../core/common/errors';
import { checkOptional, wholeNumber } from '../core/common/rules';
import {
  type ById,
  countRecords,
  type RecordTable,
  type Selection,
  selectNewest,
} from '../store/repositories/records';
import type { Database } from '../store/schema';
import { type Page, pageOf, type PageRequest } from './paging';

export interface Identified {
  readonly id: string;
}

export interface RepositoryOptions<Item> {
  /** What messages call an item. */
  readonly kind: string;
  readonly table: RecordTable;
  readonly select: (db: Database, selection: Selection) => Promise<Item[]>;
  readonly builtIn?: readonly Item[];
  /** Whether a stored item may take the place of the built-in one of this id. */
  readonly isReplaceable?: (id: string) => boolean;
  /** What to tell a user who asks for an id that is not there. */
  readonly advice: (id: string, nearest: string | undefined) => string;
}

export const listedBy =
  (query: string) =>
  (_id: string, nearest: string | undefined): string =>
    `${nearest === undefined ? '' : `Did you mean "${nearest}"? `}The query ${query} lists them.`;

/** The fields of a large request take turns, so a batch gathers those of a whole slice of the event loop. */
export const BATCHES = { maxBatchSize: 1000, batchScheduleFn: setImmediate };

/** Batches look-ups by id into one query. An id that is not found loads as undefined. */
export function loaderById<Item extends Identified>(
  select: (ids: readonly string[]) => Promise<Item[]>,
): DataLoader<string, Item | undefined> {
  return new DataLoader(async (ids) => {
    // The store refuses a null character, which would fail the other ids of the batch too.
    const possible = ids.filter((id) => !id.includes('\0'));
    const items = possible.length > 0 ? await select(possible) : [];
    const found = new Map(items.map((item) => [item.id, item]));
    return ids.map((id) => found.get(id));
  }, BATCHES);
}

/** The built-in and stored items of one kind, as one request sees them. */
export class Repository<Item extends Identified> {
  readonly loader: DataLoader<string, Item | undefined>;
  private readonly builtIn: readonly Item[];

  constructor(
    private readonly db: Database,
    private readonly options: RepositoryOptions<Item>,
  ) {
    this.loader = loaderById((ids) => options.select(db, { ids }));
    this.builtIn = options.builtIn ?? [];
  }

  /** Whether the id means a built-in item in every store. */
  isReserved(id: string): boolean {
    return this.builtIn.some((item) => item.id === id) && !this.options.isReplaceable?.(id);
  }

  /** Whether it does in this one. */
  async isBuiltIn(id: string): Promise<boolean> {
    const builtIn = this.builtIn.find((item) => item.id === id);
    return builtIn !== undefined && (await this.find(id)) === builtIn;
  }

  async find(id: string): Promise<Item | undefined> {
    const stored = this.isReserved(id) ? undefined : await this.loader.load(id);
    return stored ?? this.builtIn.find((item) => item.id === id);
  }

  /** `argument` is where the user gave the id. */
  async get(id: string, argument = 'id'): Promise<Item> {
    const item = await this.find(id);
    if (item) return item;
    throw await this.notFound(id, argument);
  }

  /** In order of id. */
  async list(page: ById): Promise<Item[]> {
    checkOptional('first', page.first, wholeNumber(0, 2 ** 31 - 1));
    const stored = await this.options.select(this.db, page);
    for (const item of stored) this.loader.prime(item.id, item);
    const builtIn = await this.builtInLeft();
    return [...builtIn.filter(({ id }) => id > (page.after ?? '')), ...stored]
      .sort((a, b) => (a.id < b.id ? -1 : 1))
      .slice(0, page.first);
  }

  /** From the newest. The built-in items come last. */
  async page(request: PageRequest): Promise<Page<Item>> {
    const { db } = this;
    const builtIn = await this.builtInLeft();
    const { table } = this.options;
    const page = await pageOf(
      request,
      async () => (await countRecords(db, table)) + builtIn.length,
      async (first, after) => {
        const seen =
          after?.createdAt === '' ? builtIn.findIndex(({ id }) => id === after.id) + 1 : 0;
        const rest = builtIn.slice(seen).map(({ id }) => ({ id, createdAt: '' }));
        return [...(await selectNewest(db, table, first, after)), ...rest];
      },
    );
    const items = await Promise.all(page.items.map(({ id }) => this.find(id)));
    // Another request may have deleted one meanwhile.
    return { ...page, items: items.filter((item) => item !== undefined) };
  }

  async notFound(id: string, argument: string): Promise<DeskError> {
    const { kind, advice } = this.options;
    const wanted = id.slice(0, 200);
    const gap = (other: string): number => distance(wanted.toLowerCase(), other.toLowerCase());
    const [nearest] = (await this.list({})).map((item) => item.id).sort((a, b) => gap(a) - gap(b));
    return badField(
      argument,
      `: no ${kind} has the id "${wanted}". ${advice(wanted, nearest)}`,
      'NOT_FOUND',
    );
  }

  /** The built-in items whose place no stored one has taken. */
  private async builtInLeft(): Promise<Item[]> {
    const found = await Promise.all(this.builtIn.map(({ id }) => this.find(id)));
    return this.builtIn.filter((item, i) => found[i] === item);
  }
}
