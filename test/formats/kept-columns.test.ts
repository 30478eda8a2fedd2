import { FILE_TASKS } from '../../src/compute/file-tasks';
import { readExperience } from '../../src/library/files';
import { errorOf } from '../support/expect';

const fileOf = (...rows) => ({
  name: 'a.csv',
  text: ['person,entry_age,exit_age,died,Rente,Region,status', ...rows].join('\n'),
});
const read = (rows, options = {}) =>
  readExperience(fileOf(...rows), { keepColumns: ['region', 'status'], ...options });
const regionsOf = ({ records: { kept, keptColumns } }) =>
  [...kept[0]].map((code) => keptColumns[0].levels[code]);

test('keeps the values as written, and knows a column of statuses', () => {
  const file = read(['1,60,65.5,1,10,01,Retired', '2,61,66.5,0,10,NA,widow']);
  expect(file.records.keptColumns).toEqual([
    { name: 'region', levels: ['01', 'NA'] },
    { name: 'status', levels: ['Retired', 'widow'], statuses: ['PENSIONER', 'DEPENDANT'] },
  ]);
  expect(file.warnings).toEqual([]);
});

test('warns of empty cells, and of two spellings', () => {
  const file = read(['1,60,65.5,1,10,,x', '2,61,66.5,0,10,North,x', '3,61,66.5,0,10,north,x']);
  expect(regionsOf(file)).toEqual(['(empty)', 'North', 'north']);
  expect(file.warnings).toEqual([
    expect.stringContaining('from line 2'),
    expect.stringContaining('"North" and "north"'),
  ]);
});

test('no merge joins rows that differ in a kept column', () => {
  const [north, south] = ['1,60,65.5,0,10,north,x', '1,60,65.5,0,10,south,x'];
  expect(regionsOf(read([north, south, north], { merge: ['LOOKALIKES'] }))).toEqual([
    'north',
    'south',
  ]);
  const merge = ['CONTRACTS'];
  expect(errorOf(() => read([north, south], { merge })).message).toContain(
    'different values of "region" at the same time',
  );
  const moved = read([north, north, '1,65.5,70,1,20,south,x'], { merge });
  expect(regionsOf(moved)).toEqual(['north', 'south']);
  expect([...moved.records.amount, ...moved.records.died]).toEqual([20, 20, 0, 1]);
});

test('records that differ only in the name of a level have different digests', () => {
  const [one, other] = ['north', 'south'].map((region) => {
    const file = fileOf(`1,60,65.5,1,10,${region},x`);
    const options = { invalidRows: 'ABORT', keepColumns: ['region'] };
    return FILE_TASKS.readExperience(file, options).digest;
  });
  expect(one).not.toBe(other);
});

test.each([
  [['postcode'], 'there is no column "postcode"'],
  [['Rente'], 'without being kept'],
  [['died'], 'is read as died'],
  [['region', 'Region'], 'repeats'],
])('refuses to keep %j', (keepColumns, message) => {
  expect(errorOf(() => read(['1,60,65.5,1,10,north,x'], { keepColumns })).message).toContain(
    message,
  );
});
