import { formatDate, type PackedDate, yearOf } from '../common/dates';
import { groupedOrder } from '../numerics/groups';
import { type Sex, SEXES } from '../survival/mortality';
import { PackedTexts } from './packed-texts';
import {
  allocateColumn,
  allocateColumns,
  type Column,
  type Columns,
  NO_LIFE,
  type Portfolio,
  STATUSES,
} from './portfolio';
import { SchemeColumns } from './scheme-columns';
import type { Fault, PolicyField, SchemeFields } from './scheme-fields';
import { type AnnuityTerms, TIMINGS } from './terms';

/** A policy with every default filled in, ready for the columns. */
export interface PolicyRecord extends AnnuityTerms {
  readonly id: string;
  /** Where messages say the policy is. */
  readonly line: number;
  readonly segment: string | null;
  readonly sex: Sex;
  readonly birthDate: PackedDate;
  readonly secondSex: Sex;
  /** `NO_LIFE` for a policy on one life. */
  readonly secondBirthDate: PackedDate;
  readonly annualAmount: number;
  readonly count: number;
  readonly deathBenefit: number;
  /** NaN where the policy has none. */
  readonly technicalRate: number;
  readonly scheme?: SchemeFields;
}

const shownDate = (date: PackedDate): string => (date === NO_LIFE ? '' : formatDate(date));

/** Most files leave half the columns at their default, and these need no sorting. */
function isConstant(values: Float64Array): boolean {
  for (let i = 1; i < values.length; i++) if (!Object.is(values[i], values[0])) return false;
  return true;
}

export class PortfolioBuilder {
  private readonly columns: Columns;
  private readonly segments = new Map<string | null, number>();
  private readonly ids = new PackedTexts();
  private readonly scheme: SchemeColumns;
  private size = 0;

  /** `capacity` is at least the number of policies to come. */
  constructor(capacity: number) {
    this.columns = allocateColumns(capacity, 0);
    this.scheme = new SchemeColumns(capacity);
  }

  /** Where a policy differs from its member's first row. Such a policy must not be added. */
  disagreement(policy: PolicyRecord): Fault | undefined {
    const { columns, scheme } = this;
    if (!policy.scheme) return undefined;
    const { lifeId, status = 'UNKNOWN', mortalityClass = '' } = policy.scheme;
    const i = lifeId ? scheme.firstRowOf(lifeId) : undefined;
    if (i === undefined) return undefined;
    const fault = (field: PolicyField, here: string | number, first: string | number): Fault => ({
      field,
      complaint:
        `is ${here || 'empty'} on line ${policy.line}, but ${first || 'empty'} on line ${columns.line[i]}, ` +
        `and both are benefits of member ${lifeId}. Make them agree, or give each person their own life id.`,
    });
    const [sex, secondSex] = [SEXES[columns.sex[i]], SEXES[columns.secondSex[i]]];
    if (policy.sex !== sex) return fault('sex', policy.sex, sex);
    if (policy.birthDate !== columns.birthDate[i]) {
      return fault('birthDate', shownDate(policy.birthDate), shownDate(columns.birthDate[i]));
    }
    const secondBirth = columns.secondBirthDate[i];
    if (policy.secondBirthDate !== secondBirth) {
      return fault('secondBirthDate', shownDate(policy.secondBirthDate), shownDate(secondBirth));
    }
    if (policy.secondSex !== secondSex) return fault('secondSex', policy.secondSex, secondSex);
    if (policy.count !== columns.count[i]) return fault('count', policy.count, columns.count[i]);
    if (!scheme.hasLabel('mortalityClass', i, mortalityClass)) {
      return fault('mortalityClass', mortalityClass, scheme.labelAt('mortalityClass', i));
    }
    const firstStatus = STATUSES[scheme.byRow.status?.[i] ?? 0];
    return status === firstStatus ? undefined : fault('status', status, firstStatus);
  }

  add(policy: PolicyRecord): void {
    const { columns, segments } = this;
    const i = this.size++;
    columns.idEnd[i] = this.ids.add(policy.id);
    let segment = segments.get(policy.segment);
    if (segment === undefined) segments.set(policy.segment, (segment = segments.size));
    columns.line[i] = policy.line;
    columns.segment[i] = segment;
    columns.sex[i] = SEXES.indexOf(policy.sex);
    columns.birthDate[i] = policy.birthDate;
    columns.secondSex[i] = SEXES.indexOf(policy.secondSex);
    columns.secondBirthDate[i] = policy.secondBirthDate;
    columns.annualAmount[i] = policy.annualAmount;
    columns.count[i] = policy.count;
    columns.frequency[i] = policy.frequency;
    columns.timing[i] = TIMINGS.indexOf(policy.timing);
    columns.reversion[i] = policy.reversion;
    columns.reversionToFirst[i] = policy.reversionToFirst;
    columns.defermentYears[i] = policy.defermentYears;
    columns.termYears[i] = policy.termYears;
    columns.guaranteeYears[i] = policy.guaranteeYears;
    columns.deathBenefit[i] = policy.deathBenefit;
    columns.technicalRate[i] = policy.technicalRate;
    this.scheme.add(i, policy.line, policy.scheme);
  }

  /** Lays the ids out in the order given, and their ends with them. */
  private orderIds(order: Uint32Array): Uint8Array {
    const { idEnd, fileOrder } = this.columns;
    const [added, ends] = [this.ids.bytes, idEnd.slice(0, order.length)];
    const idText = allocateColumn('idText', ends.at(-1) ?? 0) as Uint8Array;
    for (let i = 0, end = 0; i < order.length; i++) {
      const policy = order[i];
      for (let k = policy === 0 ? 0 : ends[policy - 1]; k < ends[policy]; k++)
        idText[end++] = added[k];
      idEnd[i] = end;
      fileOrder[policy] = i;
    }
    return idText;
  }

  build(): Portfolio {
    const { size, columns, scheme } = this;
    const { sex, birthDate, secondSex, secondBirthDate } = columns;
    const life = (sexes: Column, births: Column, i: number): number =>
      yearOf(births[i]) * SEXES.length + sexes[i];
    const order = scheme.membersTogether(
      groupedOrder(
        size,
        (i) => life(sex, birthDate, i) * 10_000 + life(secondSex, secondBirthDate, i),
      ),
    );
    const labels = scheme.finishLabels();

    // Sorted as one type of array, for which the loop is compiled.
    const [inFile, sorted] = [new Float64Array(size), new Float64Array(size)];
    const byRow = Object.entries({ ...columns, ...scheme.byRow });
    for (const [name, column] of byRow) {
      if (name === 'idText' || name === 'idEnd') continue;
      inFile.set(column.subarray(0, size));
      if (isConstant(inFile)) continue;
      for (let i = 0; i < size; i++) sorted[i] = inFile[order[i]];
      column.set(sorted);
    }
    const idText = this.orderIds(order);
    const used = byRow.map(([name, column]) => [name, column.subarray(0, size)]);
    return {
      size,
      segments: [...this.segments.keys()],
      ...labels,
      columns: { ...(Object.fromEntries(used) as Columns), idText, ...scheme.byMember() },
    };
  }
}
