// Writes GraphiQL as one self-contained page, with a tab for each example.
const { chmodSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { renderGraphiQL } = require('@graphql-yoga/render-graphiql');

const root = join(__dirname, '..');
const FIRST_TABS = ['swap-quote', 'corridor', 'scr-relief', 'drift', 'bond'];

const names = readdirSync(join(root, 'examples'))
  .filter((file) => file.endsWith('.graphql'))
  .map((file) => file.replace('.graphql', ''));
const defaultTabs = [...new Set([...FIRST_TABS, ...names])].map((name) => ({
  query: readFileSync(join(root, 'examples', `${name}.graphql`), 'utf8'),
}));

const page = renderGraphiQL({ title: 'longevity-desk', endpoint: '/graphql', defaultTabs });
writeFileSync(join(root, 'dist', 'playground.html'), page.trim());
chmodSync(join(root, 'dist', 'cli', 'main.js'), 0o755);
