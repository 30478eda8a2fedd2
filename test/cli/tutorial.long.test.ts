import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeShared, ROOT, sharedPath } from '../support/shared';
import { runPage } from '../support/worked-page';

test('docs/tutorial.md runs as it stands, and gives the figures that it shows', () => {
  const { cwd, checked } = runPage('tutorial.md');
  expect(checked).toHaveLength(20);
  expect(readFileSync(join(cwd, 'offer.html'), 'utf8')).toContain('Corridor from 10 % to 20 %');
  expect(statSync(join(cwd, 'offer.xlsx')).size).toBeGreaterThan(0);
});

describeShared('the worked deals in docs/deals', () => {
  const folders = ['data/published', 'data/published/xtbml', 'data/tidy'].map(sharedPath);
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' });
  for (const page of docs.filter((path) => /^deals.+\.md$/.test(path))) {
    test(`${page} runs as it stands, and gives the figures that it shows`, () => {
      expect(runPage(page, folders).checked.length).toBeGreaterThanOrEqual(3);
    });
  }
});
