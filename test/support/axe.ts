import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { Page } from 'playwright-core'
import { expect } from 'vitest'

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js')

/** Runs in the page. A theme changes colours alone, so the second one needs only the rules on colour. */
async function violations() {
  const root = document.documentElement
  const shown = root.dataset.theme
  const found: string[] = []
  for (const theme of [shown, shown === 'dark' ? 'light' : 'dark']) {
    root.dataset.theme = theme
    for (const animation of document.getAnimations())
      if (animation instanceof CSSTransition) animation.finish()
    const only = theme === shown ? {} : { runOnly: ['color-contrast', 'link-in-text-block'] }
    const result = await globalThis.axe.run({ resultTypes: ['violations'], preload: false, ...only })
    for (const { id, nodes } of result.violations)
      for (const { impact, html, failureSummary } of nodes)
        if (impact === 'serious' || impact === 'critical')
          found.push(`${id} (${theme}): ${html.slice(0, 200)} ${failureSummary}`)
  }
  root.dataset.theme = shown
  return found
}

/** Runs in the page. Inside a box that scrolls or clips, the box is what must fit. */
function overflows() {
  const found: string[] = []
  const frames = 'body, .shell, main, main > *, [role=dialog]'
  const visit = (element: Element) => {
    const { left, right, width } = element.getBoundingClientRect()
    if (width > 1 && (left < -1 || right > innerWidth + 1))
      found.push(`overflow: ${element.outerHTML.slice(0, 200)}`)
    else if (element.matches(frames) || getComputedStyle(element).overflowX === 'visible')
      for (const child of element.children) visit(child)
  }
  visit(document.body)
  return found
}

/** What axe calls serious or critical in either theme, and what sticks out of the window sideways. */
export async function accessibilityProblems(page: Page) {
  // The debugger evaluates this, so the page's Content-Security-Policy stays as it is.
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(readFileSync(AXE, 'utf8'))
  return [...(await page.evaluate(violations)), ...(await page.evaluate(overflows))]
}

export async function expectAccessible(page: Page) {
  expect(await accessibilityProblems(page)).toEqual([])
}
