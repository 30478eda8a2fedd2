import { badInput, listSome } from '../common/errors';
import { PLAIN_NUMBER } from '../common/rules';
import { PackedTexts } from './packed-texts';
import {
  allocateColumn,
  type Column,
  LABELLED_COLUMNS,
  type LabelledColumn,
  type Portfolio,
  type SchemeColumnName,
  STATUSES,
} from './portfolio';
import { rateLabel, type SchemeFields } from './scheme-fields';

export const MAX_LABELS = 1000;

const LABEL_SUBJECTS: Record<LabelledColumn, string> = {
  tranche: 'tranches',
  increase: 'increases',
  defermentIncrease: 'increases in deferment',
  mortalityClass: 'mortality classes',
};

type RowColumnName = Exclude<SchemeColumnName, 'lifeIdEnd' | 'lifeIdText'>;

/** The optional columns of a portfolio, in the order added. Each is made when a row first uses it. */
export class SchemeColumns {
  readonly byRow: Partial<Record<RowColumnName, Column>> = {};
  private readonly labels: Partial<Record<LabelledColumn, Map<string, number>>> = {};
  private readonly members = new Map<string, number>();
  private readonly lifeIds = new PackedTexts();
  /** These two are by member, and empty until a row has a life id. */
  private readonly lifeIdEnds: number[] = [];
  private readonly firstRows: number[] = [];
  /** A member's rows mostly follow one another, and a large map is slow. */
  private last: { lifeId?: string; member?: number } = {};

  constructor(private readonly capacity: number) {}

  private memberOf(lifeId: string): number | undefined {
    if (lifeId !== this.last.lifeId) this.last = { lifeId, member: this.members.get(lifeId) };
    return this.last.member;
  }

  firstRowOf(lifeId: string): number | undefined {
    const member = this.memberOf(lifeId);
    return member === undefined ? undefined : this.firstRows[member];
  }

  labelAt(column: LabelledColumn, row: number): string {
    return [...(this.labels[column]?.keys() ?? [''])][this.byRow[column]?.[row] ?? 0];
  }

  hasLabel(column: LabelledColumn, row: number, label: string | undefined): boolean {
    return (this.byRow[column]?.[row] ?? 0) === (label ? this.labels[column]?.get(label) : 0);
  }

  add(row: number, line: number, fields: SchemeFields | undefined): void {
    if (fields?.lifeId || this.byRow.member) this.addToMember(row, fields?.lifeId);
    if (!fields) return;
    const { status = 'UNKNOWN', retirementAge, startDate, endDate, guaranteeEndDate } = fields;
    if (status !== 'UNKNOWN') this.column('status')[row] = STATUSES.indexOf(status);
    for (const name of LABELLED_COLUMNS) {
      const label = fields[name];
      if (label) this.column(name)[row] = this.indexOf(name, label, line);
    }
    if (retirementAge !== undefined) this.column('retirementAge')[row] = retirementAge;
    if (startDate !== undefined) this.column('startDate')[row] = startDate;
    if (endDate !== undefined) this.column('endDate')[row] = endDate;
    if (guaranteeEndDate !== undefined) this.column('guaranteeEndDate')[row] = guaranteeEndDate;
  }

  private column(name: RowColumnName): Column {
    const known = this.byRow[name];
    if (known) return known;
    const column = allocateColumn(name, this.capacity);
    return (this.byRow[name] = name === 'retirementAge' ? column.fill(NaN) : column);
  }

  private addToMember(row: number, lifeId: string | undefined): void {
    if (!this.byRow.member) {
      for (let i = 0; i < row; i++) this.column('member')[i] = this.newMember(i, '');
    }
    const known = lifeId ? this.memberOf(lifeId) : undefined;
    this.column('member')[row] = known ?? this.newMember(row, lifeId ?? '');
  }

  private newMember(row: number, lifeId: string): number {
    const member = this.firstRows.length;
    if (lifeId) this.members.set(lifeId, member);
    this.last = { lifeId, member };
    this.lifeIdEnds.push(this.lifeIds.add(lifeId));
    this.firstRows.push(row);
    return member;
  }

  private indexOf(column: LabelledColumn, label: string, line: number): number {
    const known = (this.labels[column] ??= new Map([['', 0]]));
    const index = known.get(label);
    if (index !== undefined) return index;
    if (known.size > MAX_LABELS) {
      throw badInput(
        `By line ${line} there are over ${MAX_LABELS} different ${LABEL_SUBJECTS[column]}: ` +
          `${listSome([...known.keys(), label].slice(1), 3)}. Check that the column holds them, or group them.`,
      );
    }
    known.set(label, known.size);
    return known.size - 1;
  }

  /** An increase of 0 is a rate, unless it stands among other bare numbers, which may be codes. */
  private namesIn(column: LabelledColumn): string[] {
    const names = [...(this.labels[column]?.keys() ?? [])];
    const isIncrease = column === 'increase' || column === 'defermentIncrease';
    const numbers = names.filter((name) => PLAIN_NUMBER.test(name));
    if (!isIncrease || numbers.join() !== '0') return names;
    const renamed = names.map((name) => (name === '0' ? rateLabel(0) : name));
    const distinct = [...new Set(renamed)];
    const moved = renamed.map((name) => distinct.indexOf(name));
    const indices = this.column(column);
    for (let i = 0; i < indices.length; i++) indices[i] = moved[indices[i]];
    return distinct;
  }

  /** To be called once. */
  finishLabels(): Pick<Portfolio, 'labels'> {
    const used = LABELLED_COLUMNS.filter((column) => this.labels[column]);
    if (used.length === 0) return {};
    return { labels: Object.fromEntries(used.map((column) => [column, this.namesIn(column)])) };
  }

  byMember(): { lifeIdEnd?: Column; lifeIdText?: Column } {
    if (!this.byRow.member) return {};
    const { bytes, length } = this.lifeIds;
    const lifeIdEnd = allocateColumn('lifeIdEnd', this.lifeIdEnds.length);
    const lifeIdText = allocateColumn('lifeIdText', length);
    lifeIdEnd.set(this.lifeIdEnds);
    lifeIdText.set(bytes.subarray(0, length));
    return { lifeIdEnd, lifeIdText };
  }

  /** The rows of `order`, with each member's drawn up behind its first. */
  membersTogether(order: Uint32Array): Uint32Array {
    const { member } = this.byRow;
    if (!member) return order;
    const rowCounts = new Uint32Array(this.firstRows.length);
    for (let row = 0; row < order.length; row++) rowCounts[member[row]]++;
    const next = new Uint32Array(rowCounts.length);
    const together = new Uint32Array(order.length);
    for (let i = 0, filled = 0; i < order.length; i++) {
      const owner = member[order[i]];
      if (this.firstRows[owner] === order[i]) {
        next[owner] = filled;
        filled += rowCounts[owner];
      }
      together[next[owner]++] = order[i];
    }
    return together;
  }
}
