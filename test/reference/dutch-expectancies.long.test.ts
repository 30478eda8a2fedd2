import { lifeExpectancy, survivorsFrom } from '../../src/core/survival/life';
import { openDocument } from '../../src/formats/document';
import { readTables } from '../../src/formats/tables/table-file';
import { expectNear } from '../support/expect';
import { describeShared, sharedJson, sharedPath } from '../support/shared';

describeShared('the Dutch projection tables', () => {
  test.each(['AG2022 male', 'AG2022 female', 'AG2024 male', 'AG2024 female'])(
    '%s has its cohort expectancies',
    (table) => {
      const name = `${table.replace(' ', 'DefinitiefGevalideerd_')}.csv`;
      const document = openDocument({ name, path: sharedPath(`data/published/${name}`) });
      const { columns } = readTables(document)[0].table;
      const { dutch_expectancies: all } = sharedJson('reference/published_figures.json');
      const figures = Object.keys(all).filter((key) => key.startsWith(table));
      expect(figures.length).toBeGreaterThanOrEqual(2);
      for (const key of figures) {
        const [age, year] = / e(\d+) (\d+)$/.exec(key).slice(1).map(Number);
        const { firstAge, qx } = columns.find(({ generation }) => generation === year - age);
        const survivors = survivorsFrom(Float64Array.from(qx.slice(age - firstAge)));
        // The figures have four decimals.
        expectNear(lifeExpectancy({ survivors, fraction: 0 }), all[key], 1e-4);
      }
    },
  );
});
