import { badField } from '../core/common/errors';
import { type Range, valuesOf } from '../core/common/rules';
import { INCOME_BANDS } from '../core/products/viager/contracts';
import type { BandFit } from '../core/products/viager/living-standard';
import type { Catalogue } from './catalogue';

/** Fits every band of both sexes, on the tables PREFIX-M-0 to -M-20 and PREFIX-F-0 to -F-20. */
export async function fitLivingStandard(
  catalogue: Catalogue,
  prefix: string,
  ages: Range,
): Promise<BandFit[]> {
  const bands = valuesOf({ from: 0, to: INCOME_BANDS });
  const ids = ['M', 'F'].flatMap((sex) => bands.map((band) => `${prefix}-${sex}-${band}`));
  const records = await Promise.all(ids.map((id) => catalogue.tables.find(id)));
  const missing = ids.find((_, i) => !records[i]);
  if (missing !== undefined) {
    throw badField(
      'livingStandard.tables',
      `: no table has the id "${missing.slice(0, 200)}". Import INSEE's ` +
        'workbook of mortality by living standard with importTables, and give what its ids start with.',
      'NOT_FOUND',
    );
  }
  const tables = await Promise.all(ids.map((id) => catalogue.table(id)));
  return catalogue.desk.workers.run(
    'fitBothSexes',
    { male: tables.slice(0, bands.length), female: tables.slice(bands.length) },
    ages,
  );
}
