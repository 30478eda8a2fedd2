import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { testServer } from '../support/server';
import { describeIfPresent } from '../support/shared';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  )
  .find(existsSync);

describeIfPresent(executablePath, 'Chromium on the PATH', 'the playground', () => {
  let server, browser;
  beforeAll(async () => {
    server = await testServer({ sample: 'if-empty' });
    browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
  });
  afterAll(async () => {
    await browser?.close();
    await server.close();
  });

  test('opens on the examples, runs them, and asks nothing of any other site', async () => {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    const strays = [];
    page.on('request', (request) => {
      if (
        !request
          .url()
          .replace(/^blob:/, '')
          .startsWith(server.origin)
      )
        strays.push(request.url());
    });
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && strays.push(message.text()),
    );
    await page.goto(`${server.origin}/graphql`);

    const tabs = {
      SwapQuote: 'standardError',
      Corridor: 'at15',
      ScrRelief: 'relief',
      Drift: 'abatementByAge',
      Bond: 'premium',
      Import: 'policyCount',
    };
    await page.locator('.graphiql-tab-button').first().waitFor();
    expect((await page.locator('.graphiql-tab-button').allInnerTexts()).slice(0, 6)).toEqual(
      Object.keys(tabs),
    );
    for (const [tab, field] of Object.entries(tabs)) {
      await page.locator('.graphiql-tab-button', { hasText: tab }).click();
      await page
        .locator('.graphiql-query-editor', { hasText: new RegExp(`(query|mutation)\\s${tab}`) })
        .waitFor();
      // GraphiQL parses a new tab on a timer of 100 ms. A later timer of the page fires after it.
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 500)));
      await page.locator('.graphiql-execute-button').click();
      await page.locator('.result-window', { hasText: `"${field}"` }).waitFor();
    }
    await page.getByRole('button', { name: 'Show Documentation Explorer' }).click();
    await page.locator('.graphiql-doc-explorer', { hasText: 'SwapQuote' }).waitFor();
    expect(strays).toEqual([]);
  });
});
