import { launchBrowser, openPage, pageWith, serve } from './browser.js';
import { installPackage } from './installed.js';

test('a page runs the built package, and its policy refuses eval', async () => {
  const main = `import { count, getSync, pipe, range } from 'rxflume';
    document.title = pipe(range(1, 3), count(), getSync());
    eval('1');`;
  const site = await serve({ routes: { '/': pageWith('/main.js'), '/main.js': main } });
  const browser = await launchBrowser();
  try {
    const { page, problems } = await openPage(browser, site.url);
    expect(await page.title()).toBe('3');
    expect(problems).toEqual([expect.stringContaining('EvalError')]);
  } finally {
    await browser.close();
    await site.close();
  }
});

test('an installed project finds the package in its own folder', async () => {
  const project = await installPackage();
  try {
    const { stdout } = await project.node('-p', "require.resolve('rxflume')");
    expect(stdout.trim()).toBe(`${project.folder}/node_modules/rxflume/dist/cjs/server.js`);
  } finally {
    await project.remove();
  }
});
